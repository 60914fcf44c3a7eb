"""The numerics versions: what each release changed in a method's numbers.

Stored points outlive every release that leaves their numbers alone. To change the numbers, add a
line to the method's list and run `make numerics`. A run prints that line as its reason for
computing the older points again. A version is 1, plus the length of its list.
"""

_COMMUNITIES = (
    "Version 1 could report too high an ln τ as converged on a network with weakly joined "
    "communities or with several like parts, and too small an error where the flux is bursty."
)
_FASTER = (
    "Release 0.3.0 simulates in other ways, so a seed gives other random numbers. In 0.2.0, the "
    "method learned read too low on networks of many households, and a result that met a limit "
    "could be a guess or state a false bound."
)
_EVERY_NUMBER = (
    "In release 0.3.0, the prevalence and the QSD could leave out parts of a directed network, the "
    "weighted ensemble read too high under rounds of treatment, and several answers with immunity "
    "or a cycle were wrong. The changelog lists them."
)

CHANGES: dict[str, list[str]] = {
    "auto": [_COMMUNITIES, _FASTER, _EVERY_NUMBER],
    "we": [_COMMUNITIES, _FASTER, _EVERY_NUMBER],
    "we_published": [_COMMUNITIES, _FASTER, _EVERY_NUMBER],
    "guided": [_COMMUNITIES, _FASTER, _EVERY_NUMBER],
    "kmc": [_COMMUNITIES, _FASTER, _EVERY_NUMBER],
    "learned": [_FASTER, _EVERY_NUMBER],
    "communities": [_FASTER, _EVERY_NUMBER],
    "passes": [_EVERY_NUMBER],
    "master": [],
    "master_window": [],
    "hamiltonian": ["The path to extinction is now stored too. The action is the same."],
    "vaccination": [],
    # Survival, nodes, eliminate, and τ with anything more than plain SIS.
    "outbreak": [_FASTER, _EVERY_NUMBER],
    # Generated networks. One that comes from a file is compared with the stored one instead.
    "networks": [],
}


def versions() -> dict[str, int]:
    return {name: 1 + len(changes) for name, changes in CHANGES.items()}
