village: {people: 200, reach: 0.2, seed: 1}

fadeout:
  studies:
    clustering:
      r0: [1.2, 1.35, 1.5, 1.65, 1.8]
      cases:
        - {label: village, network: {file: networks/village.csv}}
        - {label: random, network: {generator: random_regular_graph, arguments: {n: 200, d: 20}}}
