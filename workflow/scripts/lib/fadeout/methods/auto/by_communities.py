"""The method `communities`: the reduced model, even where `auto` would sample the whole network."""

from fadeout.errors import UnreachableError
from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.methods.auto import auto
from fadeout.methods.parts.longest_lived import on_slowest_part
from fadeout.methods.problem import Execution
from fadeout.methods.reduced.model import reduce, wanted_error
from fadeout.methods.reduced.partition import best_partition
from fadeout.methods.result import Estimate
from fadeout.verdict.settings import Settings


def estimate(whole: Process, settings: Settings, execution: Execution) -> Estimate:
    def on_part(process: Process, settings: Settings, execution: Execution) -> Estimate:
        communities = Structure(process).communities
        if communities.count > 1:
            partition = best_partition(
                communities, auto.MODEL_SHARE * wanted_error(communities, settings)
            )
            return reduce(partition, auto.solve_part, settings, execution)
        if process is whole:
            raise UnreachableError(
                "This network has no two communities that each hold the infection. Use method auto."
            )
        return auto.solve_part(process, settings, execution)

    return on_slowest_part(on_part, whole, settings, execution)
