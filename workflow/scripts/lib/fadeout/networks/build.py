"""From a spec to its network, once any file is read."""

import numpy as np

from fadeout.networks.network import Network
from fadeout.networks.spec import NetworkSpec


def build_network(spec: NetworkSpec, seed: int, network: Network | None = None) -> Network:
    """Generate the network unless one is given, mix it, and add its rates.

    The graph is drawn first, so specs that differ only in mixing or rates share it.
    """
    # Each stage is imported when it is needed: reading a file must not wait for numba.
    rng = np.random.default_rng(seed)
    if network is None:
        from fadeout.networks.generate import generate

        network = generate(spec, rng)
    if spec.surrogate:
        from fadeout.networks.surrogate import matched_surrogate

        network = matched_surrogate(network, rng, spec.mixing)
    if spec.swaps or spec.assortativity is not None:
        from fadeout.networks.mixing import rewire

        network = rewire(
            network, rng, swaps=spec.swaps, assortativity=spec.assortativity, mixing=spec.mixing
        )
    if spec.has_node_rates or spec.weight_cv:
        from fadeout.networks.rates import with_drawn_rates

        network = with_drawn_rates(network, spec, rng)
    return network
