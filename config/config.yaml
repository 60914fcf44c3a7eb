# yaml-language-server: $schema=../workflow/schemas/config.schema.yaml
# The default run: every figure of the four papers, at their network sizes, with 3 networks a point.
# docs/reference/config.md describes each key. Any list in a study is a sweep axis.

seed: 1
# run: [directed, assortativity/fig04]   # only these papers, figures or studies
data: data # where input files are looked for, after the working folder

studies:
  # ---- weighted_ensemble ----
  # Korngut, Vilk and Assaf. ε is cv. A case labelled `check` is drawn over its figure's sweep.
  # The paper's networks are uncorrelated, which with large hubs needs their repeated edges kept.
  weighted_ensemble_fig01:
    model: network
    network: {family: gamma, nodes: 1e4, mean_degree: 20, cv: [0.2, 3], repeated_edges: kept}

  weighted_ensemble_fig02:
    network: {family: gamma, nodes: 100, mean_degree: 20, cv: 0.5, repeated_edges: kept}
    r0: 1.5
    convention: moments
    methods: we_published
    walkers: 2
    step: 1
    steps: 20
    error: 1
    max_events: 2e7
    seconds: 0.3

  weighted_ensemble_fig03:
    network: {family: gamma, nodes: 1e4, mean_degree: 20, cv: 1.5, repeated_edges: kept}
    r0: 1.3
    convention: moments
    cases:
      - {methods: we, error: 0.2, max_events: 4e9, seconds: 10}
      - {methods: kmc, walkers: 128, duration: 80, seconds: 1}

  weighted_ensemble_fig04:
    network: {family: gamma, nodes: [1e3, 2e3, 3e3, 5e3, 1e4, 2e4], mean_degree: 10, cv: 3, repeated_edges: kept}
    r0: 1.3
    convention: moments
    error: 0.3
    max_events: 1e10
    realizations: 3
    cases:
      - {methods: kmc, network: {nodes: [1e3, 2e3, 3e3, 5e3, 7e3, 1e4, 1.2e4]}, seconds: 1}
      # At a looser target these two widen their errors, which would overstate their cost.
      - {methods: we, error: 0.19, seconds: 0.7}
      - {methods: guided, network: {nodes: [1.4e4, 2e4, 3e4, 5e4, 7e4, 1e5]}, error: 0.19, seconds: 2}
      # The published scheme, whose defaults are the paper's settings. It has the events for two
      # runs or more, except at 1e5 nodes, where a run takes up to a minute and gives only its cost.
      - {methods: we_published, network: {nodes: [1e3, 2e3, 3e3, 5e3]}, max_events: 6e7, seconds: 1}
      - {methods: we_published, network: {nodes: 1e4}, max_events: 1.3e8, seconds: 2}
      - {methods: we_published, network: {nodes: 2e4}, max_events: 3.5e8, seconds: 5}
      - {methods: we_published, network: {nodes: 1e5}, step: 0.5, max_events: 1.3e9, realizations: 1, seconds: 60}

  weighted_ensemble_fig05:
    network:
      family: [beta, lognormal, inverse_gaussian]
      nodes: [1e3, 3e3, 1e4, 2e4, 5e4, 1e5]
      mean_degree: 10
      cv: 3
      repeated_edges: kept
    r0: 1.3
    convention: moments
    error: 0.2
    max_events: 1e10
    realizations: 3
    seconds: 0.5
    cases:
      - {network: {nodes: [1e3, 3e3, 1e4, 2e4]}}
      - {network: {nodes: [5e4, 1e5]}, error: 0.5, seconds: 2}
      - {label: check, methods: we, network: {family: inverse_gaussian, nodes: 2e4}, seconds: 2}

  weighted_ensemble_fig06:
    network: {family: [gamma, beta, lognormal, inverse_gaussian], nodes: 1e4, mean_degree: 20, repeated_edges: kept}
    r0: 1.3
    convention: moments
    error: 0.5
    max_events: 1e10
    realizations: 3
    cases:
      - {network: {cv: [0.1, 0.2, 0.4, 0.6, 0.8]}, error: 1, seconds: 1.5}
      - {network: {cv: [1, 1.25, 1.5, 2, 2.4, 2.83]}, seconds: 0.4}
      - {network: {family: exponential, cv: 1}, seconds: 1}
      - {label: check, methods: we, network: {family: gamma, cv: [2, 2.83]}, seconds: 1}

  weighted_ensemble_fig07:
    network:
      family: [gamma, beta, lognormal, inverse_gaussian]
      nodes: 1e4
      mean_degree: 20
      cv: 1.5
      repeated_edges: kept
    convention: moments
    error: 0.5
    max_events: 1e10
    realizations: 3
    seconds: 0.4
    cases:
      - {r0: [1.1, 1.19, 1.25, 1.3, 1.4, 1.5]}
      - {r0: [1.13, 1.16, 1.22], network: {family: [gamma, inverse_gaussian]}}
      - {label: check, methods: we, network: {family: gamma}, r0: 1.19, seconds: 2}

  weighted_ensemble_fig08:
    network: {family: mixture, nodes: 1e4, mean_degree: 50, cv: [0.5, 0.6], skewness: [-0.6, 0, 0.5, 1, 1.5, 2], repeated_edges: kept}
    r0: 1.2
    convention: moments
    error: 0.7
    max_events: 1e10
    realizations: 3
    seconds: 0.8
    cases: [{label: sweep}]
  weighted_ensemble_fig08_inset:
    network: {family: mixture, nodes: 1e4, cv: 0.6, skewness: [-0.6, 0, 0.5, 1, 1.5, 2], repeated_edges: kept}
    r0: 1.2
    convention: moments
    error: 0.7
    max_events: 1e10
    realizations: 3
    seconds: 0.8
    cases:
      - {network: {mean_degree: 50}}
      - {network: {median: 50}}

  weighted_ensemble_figS1:
    model: network
    network:
      family: [gamma, beta, lognormal, inverse_gaussian]
      nodes: 1e4
      mean_degree: 20
      cv: [0.2, 3]
      repeated_edges: kept

  # ---- assortativity ----
  # Korngut and Assaf. ε is cv, α is the measured assortativity, and same_degree is their mixing.
  assortativity_fig01:
    network: {family: gamma, mean_degree: 10, cv: 1.9, assortativity: 0.3, mixing: same_degree}
    r0: 1.2
    error: 0.15
    max_events: 1e10
    realizations: 3
    cases:
      - {network: {nodes: [2e3, 5e3, 1e4, 2e4]}, seconds: 0.5}
      - {network: {nodes: [4e4, 7e4, 1e5]}, error: 0.4, seconds: 2}
      - {label: check, methods: we, network: {nodes: 2e4}, error: 0.3, seconds: 1.5}
  assortativity_fig01_inset:
    network: {family: bimodal, nodes: [400, 500, 600, 700, 800, 1000], mean_degree: 100, cv: 0.7, assortativity: 0.3, mixing: same_degree}
    r0: 1.2
    methods: [we, kmc, master]
    error: 0.08
    max_events: 1e10
    realizations: 3
    seconds: 0.5

  assortativity_fig02a:
    network: {nodes: 5000, mean_degree: 50, cv: 0.1, mixing: same_degree}
    r0: 1.3
    error: 0.7
    max_events: 1e10
    realizations: 3
    seconds: 0.8
    cases:
      - network:
          family: [gamma, beta, lognormal, inverse_gaussian, bimodal]
          assortativity: [0, 0.15, 0.3, 0.45, 0.6]
      # Here the degree classes die out one after another, which takes the learned guide.
      - {network: {family: [gamma, beta, lognormal, inverse_gaussian, bimodal], assortativity: 0.7}, seconds: 8}
      - {network: {family: gamma, assortativity: [-0.7, -0.45, -0.2]}}
  assortativity_fig02b:
    network: {family: gamma, nodes: 5000, mean_degree: 50, mixing: same_degree}
    r0: 1.3
    error: 0.7
    max_events: 1e10
    realizations: 3
    seconds: 0.8
    cases:
      - {network: {cv: 0}}
      - {network: {cv: [0.05, 0.075, 0.1, 0.125, 0.15, 0.2], assortativity: [-0.3, 0, 0.1, 0.3]}}

  assortativity_fig03:
    network: {family: gamma, nodes: 1e4, mean_degree: 50, cv: 0.5, assortativity: [-0.5, 0, 0.5], mixing: same_degree}
    r0: 1.24
    methods: we
    error: 1
    max_events: 2e10
    seconds: 28
  assortativity_fig03_inset:
    network: {family: gamma, nodes: 1e4, mean_degree: 50, cv: 0.5, assortativity: [-0.5, -0.25, 0, 0.2, 0.35, 0.5], mixing: same_degree}
    r0: 1.24
    error: 0.7
    max_events: 1e10
    realizations: 3
    seconds: 1

  assortativity_fig05:
    network: {family: [gamma, beta, lognormal, inverse_gaussian], mean_degree: 20, mixing: same_degree}
    error: 0.7
    max_events: 1e10
    realizations: 3
    seconds: 0.6
    cases:
      - {r0: 1.36, network: {nodes: 3e3, cv: 0.5, assortativity: [-0.6, 0.6]}}
      - {r0: 1.25, network: {nodes: 5e3, cv: 0.5, assortativity: 0}}
      - {r0: 1.2, network: {nodes: 1e4, cv: 1, assortativity: [-0.3, 0.3]}}
      - {r0: 1.09, network: {nodes: 1e4, cv: 0.3, assortativity: 0}, seconds: 1.5}
      - {r0: 1.2, network: {nodes: 3e4, cv: 3, assortativity: -0.1}}
      - {label: check, methods: we, r0: 1.2, network: {family: gamma, nodes: 1e4, cv: 1, assortativity: 0.3}, seconds: 2}

  # The gamma network has PGP's published statistics, so that it needs no file, and is rewired as
  # the authors' is.
  assortativity_fig06:
    r0: [1.2, 1.55, 2, 2.3, 2.6, 2.9]
    optional: true
    error: 1
    max_events: 2e10
    seconds: 4
    cases:
      - network: {family: gamma, nodes: 10680, mean_degree: 4.55, cv: 1.77, assortativity: 0.238, mixing: rewiring}
        realizations: 3
      - {network: {file: PGPgiantcompo.graph}, error: 0.5}
  assortativity_fig06_qsd:
    r0: 2.9
    qsd: true
    optional: true
    error: 1
    max_events: 2e10
    seconds: 25
    cases:
      - network: {family: gamma, nodes: 10680, mean_degree: 4.55, cv: 1.77, assortativity: 0.238, mixing: rewiring}
        seconds: 200
      - {network: {file: PGPgiantcompo.graph}}

  assortativity_fig04:
    network:
      family: bimodal
      nodes: 400
      assortativity: {from: 0, to: 0.9, count: 13}
      cv: {from: 0, to: 0.9, count: 16}
    r0: 1.5
    methods: master
    seconds: 0.16

  # ---- directed ----
  # Korngut, Hindes and Assaf. ε_λ is cv_out or cv_infectiousness, and ε_μ is cv_in or
  # cv_susceptibility. Opposite signs anticorrelate the two.
  directed_fig01:
    network: {nodes: 300, mean_degree: 100}
    r0: 1.3
    convention: moments
    methods: kmc
    error: 0.1 # the paper's 100 extinctions a network
    max_events: 6e9
    realizations: 3
    seconds: 0.4
    # The claim pairs "<distribution> rates" with "<distribution> degrees".
    cases:
      - label: bimodal rates
        network: {family: regular, cv_susceptibility: 0.1, cv_infectiousness: [-0.4, -0.25, -0.1, 0.1, 0.25, 0.4]}
      - label: Gaussian rates
        network: {family: regular, rate_family: gaussian, cv_susceptibility: 0.1, cv_infectiousness: [-0.4, -0.25, -0.1, 0.1, 0.25, 0.4]}
      - label: bimodal degrees
        network: {family: bimodal, cv_in: 0.1, cv_out: [-0.4, -0.25, -0.1, 0.1, 0.25, 0.4]}
      - label: Gaussian degrees
        network: {family: gaussian, cv_in: 0.1, cv_out: [-0.4, -0.25, -0.1, 0.1, 0.25, 0.4]}
      - label: gamma degrees
        network: {family: gamma, cv_in: 0.1, cv_out: [-0.4, -0.25, -0.1, 0.1, 0.25, 0.4]}
  directed_fig01_master:
    network: {family: bimodal, nodes: 300, cv_in: 0.1, cv_out: {from: -0.45, to: 0.45, count: 19}}
    r0: 1.3
    methods: master
    seconds: 0.06

  directed_fig02:
    network: {family: bimodal, nodes: 2000, cv_out: 0.5, cv_in: {from: -1, to: 1, count: 21}}
    r0: 1.5
    methods: master_window
    seconds: 0.2

  directed_fig03:
    network: {family: complete, cv_infectiousness: {from: -0.9, to: 0.9, count: 7}}
    convention: moments
    methods: kmc
    error: 0.1
    max_events: 8e9
    seconds: 1
    cases:
      - {r0: 1.25, network: {nodes: 400, cv_susceptibility: 0.3}}
      - {r0: 1.5, network: {nodes: 200, cv_susceptibility: 0.8}}
  directed_fig03_master:
    network: {family: complete, cv_infectiousness: {from: -0.95, to: 0.95, count: 39}}
    convention: moments
    methods: master
    seconds: 0.1
    cases:
      - {r0: 1.25, network: {nodes: 400, cv_susceptibility: 0.3}}
      - {r0: 1.5, network: {nodes: 200, cv_susceptibility: 0.8}}

  directed_fig04:
    network:
      family: bimodal
      nodes: 400
      cv_out: {from: 0, to: 0.9, count: 10}
      cv_in: {from: -0.9, to: 0.9, count: 19}
    r0: 1.5
    methods: master
    seconds: 0.15

  directed_fig05a:
    network: {family: bimodal, nodes: 1000, cv_out: 0.05, cv_in: {from: -0.1, to: 0.1, count: 17}}
    r0: [1.6, 2.4]
    methods: hamiltonian
    seconds: 0.02
  directed_fig05b:
    network: {family: bimodal, nodes: 1000, cv_out: 0.08, cv_in: [-0.04, 0.04]}
    r0: {from: 1.2, to: 3, count: 10}
    methods: hamiltonian
    seconds: 0.02

  # The optimum is interpolated along cv_in, so that grid must bracket it.
  directed_fig06a:
    network:
      family: bimodal
      nodes: 300
      cv_out: {from: 0, to: 0.9, count: 10}
      cv_in: {from: -0.4, to: 0.1, count: 9}
    r0: 1.5
    methods: [master, hamiltonian]
    seconds: 0.04
  directed_fig06b:
    network: {family: bimodal, nodes: 2000, cv_out: 0.1, cv_in: {from: -0.08, to: 0.02, count: 6}}
    seconds: 0.03
    cases:
      - {methods: master_window, r0: [1.25, 1.5, 1.75, 2, 2.5, 3], seconds: 0.3}
      - {methods: hamiltonian, r0: [1.02, 1.1, 1.25, 1.5, 1.75, 2, 2.25, 2.5, 2.75, 3]}

  directed_fig07:
    network: {family: bimodal, nodes: 700}
    r0: [1.2, 1.35, 1.5]
    methods: master
    seconds: 0.03
    cases:
      - {network: {cv_out: [0.85, 0.9, 0.95], cv_in: {from: 0, to: 1, count: 6}}, seconds: 1}
      # δ = 0, which panel (b) subtracts.
      - {network: {cv_out: 1, cv_in: 1}}
      - {network: {cv_out: 0.95, cv_in: {from: 0, to: 1, count: 21}}, methods: hamiltonian}

  directed_fig08:
    network: {family: complete, nodes: 300}
    r0: 1.3
    convention: moments
    methods: [master, hamiltonian, kmc]
    error: 0.1
    max_events: 6e9
    seconds: 0.25
    cases:
      - network: {cv_susceptibility: 0, cv_infectiousness: 0}
      - network: {cv_susceptibility: 0.1, cv_infectiousness: [-0.1, 0.1]}
      - network: {cv_susceptibility: 0.2, cv_infectiousness: [-0.2, 0.2]}
      - network: {cv_susceptibility: 0.3, cv_infectiousness: [-0.3, 0.3]}
      - network: {cv_susceptibility: 0.4, cv_infectiousness: [-0.4, 0.4]}
      - network: {cv_susceptibility: 0.5, cv_infectiousness: [-0.5, 0.5]}
      - network: {cv_susceptibility: 0.6, cv_infectiousness: [-0.6, 0.6]}
      - network: {cv_susceptibility: 0.7, cv_infectiousness: [-0.7, 0.7]}
      - network: {cv_susceptibility: 0.8, cv_infectiousness: [-0.8, 0.8]}
      - network: {cv_susceptibility: 0.9, cv_infectiousness: [-0.9, 0.9]}
      - network: {cv_susceptibility: 0.95, cv_infectiousness: [-0.95, 0.95]}
      - network: {cv_susceptibility: 0.99, cv_infectiousness: [-0.99, 0.99]}

  # ---- vaccination ----
  # All 13 figures and Table 1. The model's defaults are the paper's measles scenario.
  vaccination_levels:
    model: vaccination
    network:
      family: growth
      nodes: 3000
      # Successful swaps; negative ones make the network disassortative.
      swaps: [-15000, -10000, -8000, -6000, -3500, -2000, -700, 0,
              700, 2000, 3500, 6000, 8000, 10000, 15000]
    flux: random
    theta: ramp
    years: 100
    # Moves a run's peaks by under 0.1%, where networks differ by several per cent.
    tolerance: 1e-5
    realizations: 10
