"""People live at random places in a square, and meet everyone within reach."""

import networkx as nx

village = snakemake.params
graph = nx.random_geometric_graph(village.people, village.reach, seed=village.seed)
nx.to_pandas_edgelist(graph).to_csv(snakemake.output[0], index=False)
