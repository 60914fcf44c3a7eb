"""Growth by sublinear preferential attachment."""

import numpy as np

from fadeout.kernels.jit import kernel


@kernel
def attach(links: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Edge ends, in pairs, of a triangle to which node 3 + n adds `links[n]` edges.

    A random edge end is a node drawn by degree k, and keeping it with chance 1/√k draws by √k.
    """
    ends = np.empty(6 + 2 * links.sum(), np.int32)
    ends[:6] = (0, 1, 1, 2, 2, 0)
    degrees = np.full(3 + len(links), 2)
    last_suitor = np.zeros(len(degrees), np.int64)
    filled = 6
    for node in range(3, len(degrees)):
        earlier = filled
        degrees[node] = links[node - 3]
        while filled < earlier + 2 * degrees[node]:
            target = ends[int(rng.random() * earlier)]
            if last_suitor[target] != node and rng.random() * np.sqrt(degrees[target]) < 1:
                last_suitor[target] = node
                degrees[target] += 1
                ends[filled], ends[filled + 1] = node, target
                filled += 2
    return ends
