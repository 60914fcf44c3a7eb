# The studies in store.zip.
studies:
  exact:
    network: {family: bimodal, nodes: 30, cv: 0.4}
    r0: 2
    methods: [master, master_window, hamiltonian]
  sampled:
    network: {family: regular, nodes: 40, mean_degree: 10}
    r0: 2.5
    methods: [auto, we, guided, learned, passes]
    error: 0.3
    max_events: 1e9
  limited:
    network: {family: complete, nodes: 40}
    r0: 1.7
    methods: kmc
    error: 0.01
    max_events: 1e5
  # Killed before it was stored: the store holds its checkpoint alone.
  killed:
    network: {family: complete, nodes: 40}
    r0: 1.8
    methods: kmc
    error: 0.02
    max_events: 1e10
  files:
    network: &ward {file: ward.csv, node_table: people.csv}
    beta: 1
    methods: master
  timed:
    network: {file: visits.csv, timed: true}
    r0: 3
    period_days: 2
    methods: master
  seasonal:
    {network: *ward, r0: 4, immunity: 0.5, season: 0.3, cycle: 0.5, methods: master}
  surveyed: {network: *ward, prevalence: 30/60, methods: master}
  fading:
    model: survival
    network: *ward
    r0: 3
    start: endemic
    times: [2, 20]
    treat: 0.5
    treat_every: 1
    rounds: 3
  risks: {model: nodes, network: *ward, r0: 3, latent: 0.5, by: role}
  plans:
    model: eliminate
    network: *ward
    r0: 3
    within: 20
    probability: 0.9
    strategy: degree
    efficacy: 0.9
  vaccinated:
    model: vaccination
    network: {family: growth, nodes: 10}
    years: 1
run: [exact, sampled, limited, killed, files, timed, seasonal, surveyed, fading, risks, plans,
  vaccinated]
