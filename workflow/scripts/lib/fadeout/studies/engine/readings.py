"""Whether a network that was stored from a user's file, or from networkx, is still what that gives.

No test of ours can say how a change to the readers affects someone else's file. So after any such
change the file is read once more, and the stored network keeps its name, and with it its points,
only if the two are equal.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from typing import Any

from fadeout.errors import StorageError, UnreachableError
from fadeout.networks.spec import NetworkSpec
from fadeout.studies.engine.editions import reader_edition
from fadeout.studies.engine.layout import network_path, reading_path
from fadeout.studies.engine.store import DamagedError, read_record, write_record
from fadeout.studies.engine.variants import stored_variants


def reading_edition(spec: NetworkSpec, seed: int, key_under: Callable[[str], str]) -> str:
    """The edition that names this network: an earlier one that gave the same, or else today's."""
    today = reader_edition()
    verdict = reading_path(key_under(today))
    with suppress(DamagedError):
        return read_record(verdict)["code"]
    if network_path(key_under(today)).exists():
        return today
    codes = sorted({variant.network_code for variant in stored_variants() if variant.network_code})
    earlier = {code: key for code in codes if network_path(key := key_under(code)).exists()}
    if not earlier:
        return today
    code = _first_equal(spec, seed, earlier) or today
    write_record(verdict, code=code)
    return code


def _first_equal(spec: NetworkSpec, seed: int, keys: dict[str, str]) -> str | None:
    # Imported here, because this runs in Snakemake's own process, and seldom.
    from fadeout.networks.store import load_network, save_network
    from fadeout.readers.load import network_of

    try:
        network = network_of(spec, seed)
    except UnreachableError:
        return None
    for code, key in keys.items():
        with suppress(StorageError):
            stored = load_network(network_path(key))
            # Points from before networks had attributes did not use them, and so still hold.
            lacks_attributes = stored.attributes is None and network.attributes is not None
            if _same(replace(network, attributes=None) if lacks_attributes else network, stored):
                if lacks_attributes:
                    save_network(network, network_path(key))
                return code
    return None


def _same(one: Any, other: Any) -> bool:
    import numpy as np

    if is_dataclass(one) and is_dataclass(other):
        return all(_same(getattr(one, f.name), getattr(other, f.name)) for f in fields(one))
    if isinstance(one, dict) and isinstance(other, dict):
        return list(one.items()) == list(other.items())  # Columns are chosen by position too.
    return np.array_equal(one, other)
