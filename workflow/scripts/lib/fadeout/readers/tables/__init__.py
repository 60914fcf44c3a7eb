"""Tables of any origin: edge lists, adjacency lists and square tables."""
