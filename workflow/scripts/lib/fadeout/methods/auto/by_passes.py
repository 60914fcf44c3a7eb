"""The method `passes` by name, with `auto` for its anchor. `passes/method.py` gives its steps."""

from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.methods.auto import auto
from fadeout.methods.parts.longest_lived import on_slowest_part
from fadeout.methods.passes.method import integrate
from fadeout.methods.problem import Execution
from fadeout.methods.result import Estimate
from fadeout.verdict.settings import Settings


def estimate(whole: Process, settings: Settings, execution: Execution) -> Estimate:
    def on_part(process: Process, settings: Settings, execution: Execution) -> Estimate:
        return integrate(Structure(process), auto.solve_part, settings, execution)

    return on_slowest_part(on_part, whole, settings, execution)
