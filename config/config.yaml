# The default run: every figure of the four papers, at their network sizes, with few realisations.
# docs/config.md describes each key. Any list in a study is a sweep axis.

seed: 1
# run: [directed, assortativity/fig04]   # only these papers, figures or studies
data: data # where input files are looked for, after the working folder

studies:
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
    error: 0.08
    max_events: 6e9
    realizations: 2
    seconds: 0.6
    # The claim pairs "<distribution> rates" with "<distribution> degrees".
    cases:
      - label: bimodal rates
        network: {family: regular, cv_susceptibility: 0.1, cv_infectiousness: {from: -0.4, to: 0.4, count: 5}}
      - label: Gaussian rates
        network: {family: regular, rate_family: gaussian, cv_susceptibility: 0.1, cv_infectiousness: {from: -0.4, to: 0.4, count: 5}}
      - label: bimodal degrees
        network: {family: bimodal, cv_in: 0.1, cv_out: {from: -0.4, to: 0.4, count: 5}}
      - label: Gaussian degrees
        network: {family: gaussian, cv_in: 0.1, cv_out: {from: -0.4, to: 0.4, count: 5}}
      - label: gamma degrees
        network: {family: gamma, cv_in: 0.1, cv_out: {from: -0.4, to: 0.4, count: 5}}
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
    error: 0.07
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
      - {methods: master_window, r0: [1.25, 1.5, 2, 2.5, 3], seconds: 0.3}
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
    realizations: 10
