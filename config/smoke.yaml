# Every rule and figure on tiny inputs, laid over config.yaml. The figures are marked as such.

smoke: true

studies:
  assortativity_fig04:
    network: {nodes: 80, assortativity: [0, 0.3, 0.6], cv: [0, 0.3, 0.6]}

  # ---- directed ----
  directed_fig01:
    network: {nodes: 60, mean_degree: 20}
    error: 0.1
    realizations: 1
    seconds: 0.05
    cases:
      - label: bimodal rates
        network: {family: regular, cv_susceptibility: 0.1, cv_infectiousness: [-0.3, 0.3]}
      - label: bimodal degrees
        network: {family: bimodal, cv_in: 0.1, cv_out: [-0.3, 0.3]}
  directed_fig01_master:
    network: {nodes: 60, cv_out: [-0.3, 0, 0.3]}
  directed_fig02:
    network: {nodes: 200, cv_in: [-0.8, -0.4, -0.2, 0, 0.4]}
    seconds: 0.05
  directed_fig03:
    network: {cv_infectiousness: [-0.6, 0.3]}
    seconds: 0.05
    cases:
      - {r0: 1.25, network: {nodes: 80, cv_susceptibility: 0.3}}
      - {r0: 1.5, network: {nodes: 40, cv_susceptibility: 0.8}}
  directed_fig03_master:
    network: {cv_infectiousness: [-0.6, -0.3, 0, 0.3]}
    cases:
      - {r0: 1.25, network: {nodes: 80, cv_susceptibility: 0.3}}
      - {r0: 1.5, network: {nodes: 40, cv_susceptibility: 0.8}}
  directed_fig04:
    network: {nodes: 80, cv_out: [0, 0.3, 0.6], cv_in: [-0.6, -0.3, 0, 0.3, 0.6]}
  directed_fig05a:
    network: {cv_in: [-0.05, 0, 0.05]}
  directed_fig05b:
    r0: [1.2, 2]
  directed_fig06a:
    network: {nodes: 80, cv_out: [0.2, 0.5], cv_in: [-0.4, -0.2, -0.1, 0.1]}
  directed_fig06b:
    network: {nodes: 200, cv_in: [-0.08, -0.05, -0.02, 0.02]}
    cases:
      - {methods: master_window, r0: [2, 3]}
      - {methods: hamiltonian, r0: [1.02, 2, 3]}
  directed_fig07:
    network: {nodes: 120}
    r0: [1.35, 1.5]
    cases:
      - {network: {cv_out: 0.9, cv_in: [0, 0.5, 1]}, methods: [master, hamiltonian]}
      - {network: {cv_out: 1, cv_in: 1}}
  directed_fig08:
    network: {nodes: 60}
    seconds: 0.05
    cases:
      - network: {cv_susceptibility: 0, cv_infectiousness: 0}
      - network: {cv_susceptibility: 0.5, cv_infectiousness: [-0.5, 0.5]}
      - network: {cv_susceptibility: 0.99, cv_infectiousness: [-0.99, 0.99]}

  # ---- vaccination ----
  vaccination_levels:
    network: {nodes: 150, swaps: [-500, -100, 0, 100, 500]}
    realizations: 2
