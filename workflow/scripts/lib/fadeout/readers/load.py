"""From a spec to its network, whether that is generated or comes from a file."""

from collections.abc import Callable

from fadeout.errors import InputError
from fadeout.networks import generators
from fadeout.networks.build import build_network
from fadeout.networks.network import Network
from fadeout.networks.spec import NetworkSpec


def network_of(
    spec: NetworkSpec, seed: int, report: Callable[[str], None] | None = None
) -> Network:
    """`report` receives the lines that say how a file, or a generator's graph, was read."""
    return build_network(spec, seed, None if spec.family else _read(spec, seed, report))


def _read(spec: NetworkSpec, seed: int, report: Callable[[str], None] | None) -> Network:
    from fadeout.readers.read import read_network

    source = spec.file or generators.call(str(spec.generator), spec.arguments or (), seed)
    network, lines = read_network(source, **spec.file_options())
    if report is not None:
        for line in lines:
            report(line)
    if spec.weight_cv and network.weights is not None:
        raise InputError(
            f"weight_cv would replace the weights in {spec.file or spec.generator}. Leave it "
            "out, or set weighted: false."
        )
    has_rates = network.infectiousness is not None or network.susceptibility is not None
    if spec.has_node_rates and spec.node_table is not None and has_rates:
        raise InputError(
            "cv_infectiousness and cv_susceptibility would replace the rates in "
            f"{spec.node_table}. Leave out one or the other."
        )
    return network
