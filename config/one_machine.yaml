# The papers' full grids on one machine: one network a point, `auto`, and an error of 2% in ln τ.
# Lay it over published.yaml:  fadeout run --configfile published one_machine
# A figure that is about a method keeps that method.

batch_seconds: 600
threads: 1

studies:
  weighted_ensemble_fig03:
    cases:
      - {methods: we, error: 2%, seconds: 20}
      - {methods: kmc, walkers: 128, duration: 1e4, seconds: 30}
  weighted_ensemble_fig04:
    realizations: 1
    error: 2%
    max_time: 60
    cases:
      - {methods: kmc, network: {nodes: {from: 1e3, to: 2e4, count: 12, log: true}}, seconds: 20}
      - {methods: we_published, network: {nodes: {from: 1e3, to: 7e4, count: 12, log: true}}, error: 0.5, max_events: 3e8, seconds: 10}
      - {methods: we, seconds: 10}
      - {methods: guided, network: {nodes: {from: 1e4, to: 1e5, count: 7, log: true}}, seconds: 5}
  weighted_ensemble_fig05: &quick {methods: auto, error: 2%, realizations: 1, max_time: 600, seconds: 3}
  weighted_ensemble_fig06: *quick
  weighted_ensemble_fig07: *quick
  weighted_ensemble_fig08: *quick
  weighted_ensemble_fig08_inset: *quick

  assortativity_fig01: *quick
  assortativity_fig01_inset: {<<: *quick, methods: [we, kmc, master]}
  assortativity_fig02a: *quick
  assortativity_fig02b: *quick
  assortativity_fig03: &with_qsd {<<: *quick, qsd: true, seconds: 30}
  assortativity_fig03_inset: *quick
  assortativity_fig05: *quick
  assortativity_fig06: *quick
  assortativity_fig06_qsd: {<<: *with_qsd, seconds: 200}

  directed_fig01: &plain {error: 2%, realizations: 1, seconds: 0.3}
  directed_fig03: *plain
  directed_fig08: *plain

  vaccination_levels: {realizations: 1}
