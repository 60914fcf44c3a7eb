# The papers' scale, laid over config.yaml: dense grids, their realisation counts, WE on every point.
# It is meant for a cluster; see docs/cluster.md.

batch_seconds: 1800
checkpoint_seconds: 300

studies:
  assortativity_fig04:
    network: {assortativity: {from: 0, to: 0.9, count: 46}, cv: {from: 0, to: 0.9, count: 46}}

  # ---- directed ----
  directed_fig01:
    realizations: 10
    error: 0.03
    max_events: 4e10
    seconds: 4
    cases:
      - label: bimodal rates
        network: {family: regular, cv_susceptibility: 0.1, cv_infectiousness: {from: -0.4, to: 0.4, count: 17}}
      - label: Gaussian rates
        network: {family: regular, rate_family: gaussian, cv_susceptibility: 0.1, cv_infectiousness: {from: -0.4, to: 0.4, count: 17}}
      - label: bimodal degrees
        network: {family: bimodal, cv_in: 0.1, cv_out: {from: -0.4, to: 0.4, count: 17}}
      - label: Gaussian degrees
        network: {family: gaussian, cv_in: 0.1, cv_out: {from: -0.4, to: 0.4, count: 17}}
      - label: gamma degrees
        network: {family: gamma, cv_in: 0.1, cv_out: {from: -0.4, to: 0.4, count: 17}}
  directed_fig01_master:
    network: {cv_out: {from: -0.45, to: 0.45, count: 91}}
  directed_fig02:
    network: {cv_in: {from: -1, to: 1, count: 41}}
  # Every complete graph with the same rates is the same network, so the paper's 10 networks of
  # 100 extinctions are one run to a standard error of 0.03.
  directed_fig03:
    network: {cv_infectiousness: {from: -0.9, to: 0.9, count: 19}}
    error: 0.03
    max_events: 4e10
    seconds: 6
  directed_fig03_master:
    network: {cv_infectiousness: {from: -0.95, to: 0.95, count: 191}}
  directed_fig04:
    network: {cv_out: {from: 0, to: 0.975, count: 40}, cv_in: {from: -0.975, to: 0.975, count: 79}}
  directed_fig05a:
    network: {cv_in: {from: -0.1, to: 0.1, count: 41}}
  directed_fig05b:
    r0: {from: 1.1, to: 3, count: 20}
  directed_fig06a:
    network: {cv_out: {from: 0, to: 0.95, count: 20}, cv_in: {from: -0.4, to: 0.1, count: 26}}
  directed_fig06b:
    network: {cv_in: {from: -0.08, to: 0.02, count: 11}}
    cases:
      - {methods: master_window, r0: {from: 1.2, to: 3, count: 19}, seconds: 0.3}
      - {methods: hamiltonian, r0: {from: 1.02, to: 3, count: 34}}
  directed_fig07:
    cases:
      - {network: {cv_out: [0.85, 0.9, 0.95], cv_in: {from: 0, to: 1, count: 21}}, seconds: 1}
      - {network: {cv_out: 1, cv_in: 1}}
      - {network: {cv_out: 0.95, cv_in: {from: 0, to: 1, count: 51}}, methods: hamiltonian}
  directed_fig08:
    error: 0.03
    max_events: 6e10
    seconds: 3

  # ---- vaccination ----
  vaccination_levels:
    realizations: 10
    tolerance: 1e-8
