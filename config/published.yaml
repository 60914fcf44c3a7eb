# The papers' scale, laid over config.yaml: dense grids, their realisation counts, WE on every point.
# It is meant for a cluster; see docs/cluster.md.

batch_seconds: 1800
checkpoint_seconds: 300

studies:
