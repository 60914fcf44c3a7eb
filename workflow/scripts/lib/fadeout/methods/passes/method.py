"""The method `passes`: integrate d ln τ / d ln β from a lower β, where another method is quick.

1. Make a few passes at the β that was asked for, which shows what a pass costs (`chain.py`).
2. Find the anchor, a β at which extinction is only just rare (`anchor.py`).
3. Run a chain of passes at each point of a quadrature rule between the two (`quadrature.py`).
4. Get the anchor's ln τ from another method, unless the search's own rough value will do.
5. Add passes where they lower the error most, until it is met (`integral.py`, `effort.py`).

Extinction is the event that all which the endemic past infects never meets all that could infect
the far future. In the graphical construction of Harris, each of the two sets given the other is SIS
with some nodes blocked. So forward and backward passes in turn are a Gibbs sampler of the histories
that end in extinction, and Russo's formula from percolation theory gives the slope. It needs no
guide and no progress coordinate.
"""

from fadeout.infection.communities.structure import Structure
from fadeout.methods.passes.integration import Integration
from fadeout.methods.problem import Execution, Solver
from fadeout.methods.result import Estimate
from fadeout.methods.running import run
from fadeout.verdict.budget import Budget
from fadeout.verdict.settings import Settings


def integrate(
    structure: Structure, solver: Solver, settings: Settings, execution: Execution
) -> Estimate:
    """For plain SIS in which one part holds the infection. `solver` gives the anchor's ln τ."""
    budget = Budget(settings)
    integration = Integration(structure, solver, settings, execution)
    return run(integration, execution, budget.left())
