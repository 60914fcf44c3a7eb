"""What an answer says about the communities that hold the infection."""

from dataclasses import replace
from typing import Any

import numpy as np

from fadeout.infection.communities.metapopulation import Communities, alive_chances
from fadeout.methods.result import Estimate
from fadeout.verdict.reasons import Note


def listing(
    sizes: np.ndarray, ln_mtes: np.ndarray, imports: np.ndarray, alive: np.ndarray, measured: bool
) -> list[dict[str, Any]]:
    return [
        {
            "nodes": int(size),
            "ln_mte": float(ln_mte),
            "reinfection_rate": float(rate),
            "alive": float(chance),
            "measured": measured,
        }
        for size, ln_mte, rate, chance in zip(sizes, ln_mtes, imports.sum(0), alive, strict=True)
    ]


def with_rough_report(result: Estimate, communities: Communities) -> Estimate:
    """For an answer from the whole network, in which no community was solved alone."""
    if communities.count < 2:
        return result
    alive = alive_chances(communities.imports, communities.death_rates)
    found = listing(
        np.bincount(communities.labels),
        -np.log(communities.death_rates),
        communities.imports,
        alive,
        False,
    )
    details = result.details | {"communities": found}
    return replace(
        result, remarks=(*result.remarks, Note.ROUGH_COMMUNITIES(found=found)), details=details
    )
