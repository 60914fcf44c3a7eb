"""The rates of the reduced model, and how much each of them bears on ln τ."""

from dataclasses import dataclass

import numpy as np

from fadeout.infection.communities.metapopulation import alive_chances
from fadeout.methods.reduced.census import MOST_EXACT_NODES, solve_small

#: A community that dies this many times faster than it is fed only relays, at any speed.
_FASTEST_DEATH = 300.0


@dataclass(frozen=True, eq=False)
class Reduced:
    """The model's rates, kept in a range that a float and a simulation can hold."""

    imports: np.ndarray
    death_rates: np.ndarray
    #: What that has taken from ln τ.
    ln_offset: float

    @classmethod
    def of(cls, imports: np.ndarray, ln_lifetimes: np.ndarray) -> "Reduced":
        # A community that outlasts every wait so clearly must die just once, so τ grows with it.
        weakest = np.log(imports.min(where=imports > 0, initial=1.0))
        longest = min(25 - weakest + max(-ln_lifetimes.min() - weakest, 0), 200.0)
        death_rates = np.exp(-np.minimum(ln_lifetimes, longest))
        fed = np.maximum(imports.sum(axis=0), death_rates.min())
        slowed = np.minimum(_FASTEST_DEATH * fed / death_rates, 1.0)
        if len(imports) <= MOST_EXACT_NODES:
            slowed[:] = 1
        offset = float(np.maximum(ln_lifetimes - longest, 0).sum())
        return cls(imports * slowed[:, None], death_rates * slowed, offset)

    def influences(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each chance to be alive, and the derivatives of ln τ by log lifetimes and log imports."""
        imports, death_rates, count = self.imports, self.death_rates, len(self.imports)
        if count > MOST_EXACT_NODES:
            alive = alive_chances(imports, death_rates)
            flows = alive[:, None] * imports * alive_chances(imports.T, death_rates)
            pressure = alive @ imports
            reborn = alive * pressure / (pressure + death_rates)
            return alive, alive, flows / np.maximum(flows.sum(axis=0), 1e-300) * reborn
        solution, step = solve_small(imports, death_rates), 1e-3
        nudges = np.exp(step * np.eye(count))
        lifetimes, into = np.array(
            [
                [solve_small(imports, death_rates / nudge).ln_mte for nudge in nudges],
                [solve_small(imports * nudge, death_rates).ln_mte for nudge in nudges],
            ]
        )
        out_of = [solve_small(imports * nudge[:, None], death_rates).ln_mte for nudge in nudges]
        lifetimes, into, out_of = (
            np.abs(np.array([lifetimes, into, out_of]) - solution.ln_mte) / step
        )
        # A link's influence is at most that of all links out of its source, or into its target.
        flows = np.where(imports > 0, np.minimum.outer(out_of, into), 0) * np.sqrt(imports)
        shares = flows / np.maximum(flows.sum(axis=0), 1e-300)
        return solution.chances @ solution.infectious, lifetimes, shares * into
