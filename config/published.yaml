# The papers' scale, laid over config.yaml: dense grids, their realisation counts, degrees drawn
# afresh for each network, and WE on every point. It is meant for a cluster; see docs/cluster.md.

batch_seconds: 1800
checkpoint_seconds: 300

studies:
  # ---- weighted_ensemble ----
  weighted_ensemble_fig01:
    network: {fresh_degrees: true}
  weighted_ensemble_figS1:
    network: {fresh_degrees: true}
  weighted_ensemble_fig03:
    network: {fresh_degrees: true}
    cases:
      - {methods: we, error: 0.03, max_time: 36000, seconds: 100}
      - {methods: kmc, walkers: 128, duration: 1e4, max_time: 36000, seconds: 30}
  weighted_ensemble_fig04:
    network: {nodes: {from: 1e3, to: 1e5, count: 13, log: true}, fresh_degrees: true}
    error: 0.1
    max_events: null
    max_time: 36000
    realizations: 10
    cases:
      - {methods: kmc, network: {nodes: {from: 1e3, to: 2e4, count: 12, log: true}}, seconds: 500}
      - {methods: we_published, network: {nodes: {from: 1e3, to: 7e4, count: 12, log: true}}, error: 0.5, max_events: 1e10, seconds: 60}
      - {methods: we_published, network: {nodes: 1e5}, step: 0.5, error: 0.5, max_events: 2e10, seconds: 800}
      - {methods: we, seconds: 30}
      - {methods: guided, network: {nodes: {from: 1e4, to: 1e5, count: 7, log: true}}, seconds: 10}
  weighted_ensemble_fig05:
    network: {nodes: {from: 1e3, to: 1e5, count: 13, log: true}, fresh_degrees: true}
    methods: we
    error: 0.1
    max_events: null
    max_time: 36000
    realizations: 10
    seconds: 30
    cases: [{label: sweep}]
  weighted_ensemble_fig06:
    network: {fresh_degrees: true}
    methods: we
    error: 0.1
    max_events: null
    max_time: 36000
    realizations: 10
    cases:
      - {network: {cv: [0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]}, seconds: 160}
      - {network: {cv: [1.25, 1.5, 1.75, 2, 2.25, 2.5, 2.83]}, seconds: 5}
      - {network: {family: exponential, cv: 1}, seconds: 30}
  weighted_ensemble_fig07:
    network: {fresh_degrees: true}
    methods: we
    error: 0.1
    max_events: null
    max_time: 36000
    realizations: 10
    cases:
      - {r0: {from: 1.05, to: 1.25, count: 9}, seconds: 4}
      - {r0: {from: 1.3, to: 1.6, count: 7}, seconds: 40}
  weighted_ensemble_fig08:
    network: {skewness: {from: -0.6, to: 2, count: 14}, fresh_degrees: true}
    methods: we
    error: 0.1
    max_events: null
    max_time: 36000
    realizations: 10
    seconds: 50
    cases: [{label: sweep}]
  weighted_ensemble_fig08_inset:
    network: {skewness: {from: -0.6, to: 2, count: 14}, fresh_degrees: true}
    methods: we
    error: 0.1
    max_events: null
    max_time: 36000
    realizations: 10
    seconds: 45

  # ---- assortativity ----
  assortativity_fig01:
    network: {fresh_degrees: true}
    methods: we
    error: 0.1
    max_events: null
    max_time: 36000
    realizations: 10
    seconds: 45
    cases:
      - {network: {nodes: [2e3, 5e3, 1e4, 2e4, 3e4, 4e4, 5e4, 6e4, 7e4, 8e4, 9e4, 1e5]}}
  assortativity_fig01_inset:
    network: {nodes: {from: 400, to: 1200, count: 9}}
    max_events: null
    max_time: 36000
    realizations: 10
    methods: [we, kmc, master]
    error: 0.03
    seconds: 20
  assortativity_fig02a:
    methods: we
    error: 0.1
    max_events: null
    max_time: 36000
    realizations: 10
    seconds: 80
    cases:
      - network:
          family: [gamma, beta, lognormal, inverse_gaussian]
          assortativity: {from: 0, to: 0.7, count: 8}
          fresh_degrees: true
      - {network: {family: gamma, assortativity: {from: -0.7, to: -0.1, count: 7}, fresh_degrees: true}}
      # The paper's bimodal networks have two equal halves.
      - {network: {family: bimodal, assortativity: {from: 0, to: 0.7, count: 8}}}
  assortativity_fig02b:
    network: {fresh_degrees: true}
    methods: we
    error: 0.1
    max_events: null
    max_time: 36000
    realizations: 10
    seconds: 75
    cases:
      - {network: {cv: 0}}
      - {network: {cv: {from: 0.025, to: 0.2, count: 8}, assortativity: [-0.3, 0, 0.1, 0.3]}}
  assortativity_fig03:
    network: {fresh_degrees: true}
    methods: we
    error: 0.1
    max_events: null
    max_time: 36000
    realizations: 1
    seconds: 100
  assortativity_fig03_inset:
    network: {assortativity: {from: -0.5, to: 0.5, count: 11}, fresh_degrees: true}
    methods: we
    error: 0.1
    max_events: null
    max_time: 36000
    realizations: 10
    seconds: 100
  assortativity_fig05:
    network: {fresh_degrees: true}
    methods: we
    error: 0.1
    max_events: null
    max_time: 36000
    realizations: 10
    seconds: 55
    cases:
      - {r0: 1.36, network: {nodes: 3e3, cv: [0.25, 0.5], assortativity: [-0.6, -0.3, 0, 0.3, 0.6]}}
      - {r0: 1.2, network: {nodes: 1e4, cv: [0.25, 0.5], assortativity: [-0.6, -0.3, 0, 0.3, 0.6]}}
      - {r0: 1.09, network: {nodes: 3e4, cv: [0.25, 0.5], assortativity: [-0.6, -0.3, 0, 0.3, 0.6]}}
      # Wider degrees cannot reach every assortativity, and the long-tailed families reach the fewest.
      - {r0: 1.36, network: {nodes: 3e3, cv: 1, assortativity: [-0.3, 0, 0.3]}}
      - {r0: 1.36, network: {nodes: 3e3, cv: 1, assortativity: -0.6, family: &not_lognormal [gamma, beta, inverse_gaussian]}}
      - {r0: 1.36, network: {nodes: 3e3, cv: 1, assortativity: 0.6, family: [gamma, beta]}}
      - {r0: 1.2, network: {nodes: 1e4, cv: 1, assortativity: [-0.3, 0, 0.3, 0.6]}}
      - {r0: 1.2, network: {nodes: 1e4, cv: 1, assortativity: -0.6, family: *not_lognormal}}
      - {r0: 1.09, network: {nodes: 3e4, cv: 1, assortativity: [-0.3, 0, 0.3, 0.6]}}
      - {r0: 1.09, network: {nodes: 3e4, cv: 1, assortativity: -0.6, family: *not_lognormal}}
      - {r0: 1.3, network: {nodes: 3e4, cv: [1.5, 2], assortativity: [-0.1, 0, 0.1]}}
      - {r0: 1.3, network: {nodes: 3e4, cv: 3, assortativity: [-0.1, 0]}}
      - {r0: 1.3, network: {nodes: 3e4, cv: 3, assortativity: 0.1, family: *not_lognormal}}
  assortativity_fig06:
    methods: we
    error: 0.1
    max_events: null
    max_time: 36000
    realizations: 10
    seconds: 200
    r0: {from: 1.2, to: 2.9, count: 18}
    cases:
      - network: {family: gamma, nodes: 10680, mean_degree: 4.55, cv: 1.77, assortativity: 0.238, mixing: rewiring, fresh_degrees: true}
      - {network: {file: PGPgiantcompo.graph}, realizations: 1}
  assortativity_fig06_qsd:
    methods: we
    error: 0.1
    max_events: null
    max_time: 36000
    realizations: 1
    seconds: 1500
    cases:
      - network: {family: gamma, nodes: 10680, mean_degree: 4.55, cv: 1.77, assortativity: 0.238, mixing: rewiring, fresh_degrees: true}
      - {network: {file: PGPgiantcompo.graph}, realizations: 1}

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
        network: {family: gaussian, fresh_degrees: true, cv_in: 0.1, cv_out: {from: -0.4, to: 0.4, count: 17}}
      - label: gamma degrees
        network: {family: gamma, fresh_degrees: true, cv_in: 0.1, cv_out: {from: -0.4, to: 0.4, count: 17}}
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
