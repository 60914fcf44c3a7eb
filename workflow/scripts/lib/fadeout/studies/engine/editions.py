"""A method's edition: the name, in the store, of the code that made a result.

It is the numerics version, such as `2`, as long as the code's syntax is the one that
`make numerics` checked and recorded in numerics.json. Edited code adds its hash: `2+5f3c…`.
"""

import json
from functools import cache
from pathlib import Path

from fadeout import numerics
from fadeout.support.fingerprint import READERS, syntax_hash

SEAL = Path(numerics.__file__).with_suffix(".json")
NETWORK_MODULES = ("fadeout.networks.build", "fadeout.networks.describe", "fadeout.networks.store")

#: Release 0.1.0 named its results by these hashes of its source, so they stand for version 1.
_FIRST_EDITIONS = {
    "auto": "f6443de3e7b2aba1",
    "we": "c1d4ca32db671c24",
    "we_published": "556623b50b63894e",
    "guided": "39fa512432d8882a",
    "kmc": "4b1c18cc60db071f",
    "master": "4cd60f879debf991",
    "master_window": "d5815cda25ff34e5",
    "hamiltonian": "611935e7a0ce84ac",
    "vaccination": "0fd192746789b8ff",
    "networks": "ef2320123ae64519",
}
#: Code that decides no number. With the registry here, a new method outdates no other.
_BYSTANDERS = (
    "fadeout.verdict.advice",
    "fadeout.support.clock",
    "fadeout.errors",
    "fadeout.methods.checkpoints",
    "fadeout.methods.registry",
    "fadeout.methods.refusal",
    "fadeout.support.fingerprint",
    "fadeout.support.interrupts",
    "fadeout.kernels.cache",
    "fadeout.support.limits",
    "fadeout.numerics",
    "fadeout.verdict.reasons",
    "fadeout.verdict.sentences",
    "fadeout.support.storage",
    "fadeout.support.validation",
)
#: Code that `mte` imports, and never runs for plain SIS at a given rate.
_BEYOND_PLAIN_SIS = (
    "fadeout.methods.first_cycle",
    "fadeout.questions.fitting",
    "fadeout.questions.mte.vaccinated",
)


def version(name: str) -> int:
    return numerics.versions().get(name, 1)


def syntax(name: str, modules: tuple[str, ...]) -> str:
    # Only these read a file by themselves: a table of populations, or a list of nodes.
    unused = () if name in ("vaccination", "outbreak") else (*READERS, *_BEYOND_PLAIN_SIS)
    return syntax_hash(modules, (*_BYSTANDERS, *unused))


def reader_edition() -> str:
    """Of all the code between a file and its network. It needs no version: see readings.py."""
    return syntax_hash(("fadeout.readers.load", *NETWORK_MODULES), _BYSTANDERS)


def edition(name: str, modules: tuple[str, ...]) -> str:
    if is_edited(name, modules):
        return f"{version(name)}+{syntax(name, modules)}"
    return _FIRST_EDITIONS.get(name, "1") if version(name) == 1 else str(version(name))


def is_edited(name: str, modules: tuple[str, ...]) -> bool:
    return syntax(name, modules) != _sealed().get(name)


def what_changed(name: str, old: str, new: str) -> str:
    """Why results of the old edition do not serve the new one."""
    number, edited, _ = old.partition("+")
    # A long name is a hash of source, from before there were versions.
    old_version = int(number) if len(number) < 16 else 1
    if changes := numerics.CHANGES.get(name, [])[old_version - 1 :]:
        return " ".join([f"{name} now has numerics version {version(name)}.", *changes])
    if old_version > version(name):
        return f"They were made by a newer fadeout, whose {name} gives other numbers."
    if "+" in new:
        return f"The code of {name} has been edited{' again' if edited else ''}."
    return f"They were made by another copy of the code of {name}, and not by this release's."


@cache
def _sealed() -> dict[str, str]:
    return json.loads(SEAL.read_text(encoding="utf-8"))["syntax"]
