"""What the passes would cost, from counts alone, so that `auto` can choose reproducibly.

The numbers are fitted to grids, towns and contact networks, and hold there to a factor of about 2.
On a ring the pilot misses the slow drift of gaps, and the forecast is ten times too low.
"""

import numpy as np

from fadeout.infection.communities.structure import Structure
from fadeout.methods.passes.integration import anchor_passes, burn_in_share
from fadeout.simulation.pilot import Pilot
from fadeout.verdict.settings import Settings

#: Below this barrier no anchor lies far enough below the β that was asked for.
_LEAST_BARRIER = 8.0
#: Events in a branch, per infected node and unit of time, and the waits of slow communities in it.
_BRANCH_EVENTS, _WAITS = 3.5, 2.0
#: One pass gives ln τ with a relative variance of this over the number infected.
_SCATTER = 70.0
#: The passes that the checks need, and the anchor's lifetimes for the search and for an error of 1.
_LEAST_PASSES, _SEARCH_LIVES, _LIVES = 150, 15, 6
#: The solver's cost at the anchor is taken as that of this many lifetimes.
_SOLVER_LIVES = 120
#: An event's seconds up to this many arcs. Cache misses then add a fifth for each factor of e.
_EVENT_SECONDS, _CACHED_ARCS, _GROWTH = 3e-8, 30_000, 0.2


def forecast(structure: Structure, pilot: Pilot, settings: Settings) -> float:
    """Nominal processor seconds to reach the error, or infinity where it would be flagged."""
    if pilot.dies_often or pilot.barrier < _LEAST_BARRIER:
        return np.inf
    if structure.too_slow:
        return np.inf
    error = settings.target(pilot.barrier)
    passes = _LEAST_PASSES + _SCATTER / pilot.infected * (pilot.barrier / error) ** 2
    passes += anchor_passes(error) * (_SEARCH_LIVES + min(_LIVES / error**2, _SOLVER_LIVES))
    width = pilot.descent_time + _WAITS * structure.longest_wait * structure.is_slow
    branch = _BRANCH_EVENTS * pilot.infected * width
    # A burn-in runs at the full prevalence, and a branch at half of it on average.
    events = passes * branch * (1 + 2 * burn_in_share(error))
    misses = max(structure.process.rates.nnz / _CACHED_ARCS, 1) ** _GROWTH
    return float(events * _EVENT_SECONDS * misses)
