"""From a spec to its network, once any file is read."""

from contextlib import suppress

import numpy as np

from fadeout.errors import UnreachableError
from fadeout.networks.network import Network
from fadeout.networks.spec import NetworkSpec

#: Where even one draw of the degrees in four will do, all of these fail once in 100,000 times.
_MOST_DRAWS = 40


def build_network(spec: NetworkSpec, seed: int, network: Network | None = None) -> Network:
    """Generate the network unless one is given, mix it, and add its rates.

    The graph is drawn first, so specs that differ only in mixing or rates share it. Fresh degrees
    that cannot meet the request are drawn again, provided that the family's typical degrees can.
    """
    rng = np.random.default_rng(seed)
    if spec.fresh_degrees:
        for draw in range(_MOST_DRAWS):
            with suppress(UnreachableError):
                return _build(spec, rng, network)
            if draw == 0:
                # If this raises too, the request is at fault, and not the draw.
                _build(spec.model_copy(update={"fresh_degrees": False}), rng, network)
    return _build(spec, rng, network)


def _build(spec: NetworkSpec, rng: np.random.Generator, network: Network | None) -> Network:
    # Each stage is imported when it is needed: reading a file must not wait for numba.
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
