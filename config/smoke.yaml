# Every rule and figure on tiny inputs, laid over config.yaml. The figures are marked as such.

smoke: true

studies:
