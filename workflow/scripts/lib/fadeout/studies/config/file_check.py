"""Whether the exact methods can take a user's network file, which only reading it can tell."""

import math
from importlib.util import find_spec

from fadeout.errors import InputError, UnreachableError
from fadeout.methods.registry import METHODS
from fadeout.studies.engine.layout import point_path
from fadeout.studies.engine.plan import JobPlan
from fadeout.studies.models.sis import SisParameters

_LIBRARIES = ("networkx", "numba", "numpy", "openpyxl", "pandas", "scipy", "threadpoolctl")


def check_files_fit_methods(plan: JobPlan) -> None:
    pending = {
        (point.graph, point.parameters.method): study.name
        for studies in plan.groups.values()
        for study in studies
        for point in study.points
        if isinstance(point.parameters, SisParameters)
        and METHODS[point.parameters.method].annealed
        and point.graph
        and point.spec.file
        and not point_path(str(point.key)).exists()
    }
    # Under --sdm conda only the jobs may have these. They then report such a point in its table.
    if pending and not all(map(find_spec, _LIBRARIES)):
        return
    for (graph, method), study in pending.items():
        # Imported here, so that other runs do not wait for numba in Snakemake's own process.
        from fadeout.methods.exact import class_models, master
        from fadeout.readers.load import network_of

        try:
            network = network_of(graph.spec, graph.seed)
        except UnreachableError:
            continue
        place = f"studies.{study}: the method {method} cannot take {graph.spec.file}."
        try:
            model = class_models.from_network(network)
        except UnreachableError as error:
            raise InputError(f"{place} {error}") from None
        if method == "master" and master.cost(model) == math.inf:
            raise InputError(
                f"{place} The states of its {network.nodes} nodes will not fit in memory. "
                "Use the method auto, guided, we or kmc."
            )
