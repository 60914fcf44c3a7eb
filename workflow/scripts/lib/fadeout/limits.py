"""The largest inputs that fadeout takes, and the quick refusals past them. Light to import."""

import os

from fadeout.errors import InputError

MAX_NODES = 10_000_000
MAX_EDGES = 200_000_000
MAX_FILE_BYTES = 2**31
MAX_SWEEP_POINTS = 100_000


def check_network_size(nodes: float, edges: float, subject: str = "The network") -> None:
    """Refuse before anything of this size is allocated."""
    for count, limit, unit in ((nodes, MAX_NODES, "nodes"), (edges, MAX_EDGES, "edges")):
        if count > limit:
            raise InputError(
                f"{subject} has {count:,.0f} {unit}, and the limit is {limit:,}. "
                "Use a smaller network."
            )
    check_memory(100 * (nodes + edges), subject)


def check_file_size(size: int) -> None:
    """The message follows the file's name."""
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"is larger, unpacked, than the limit of {MAX_FILE_BYTES / 2**30:g} GB. "
            "Remove the columns or rows that are not needed."
        )


def check_memory(needed_bytes: float, subject: str) -> None:
    """Refuse work that cannot fit in this machine's memory."""
    if not hasattr(os, "sysconf"):
        return
    installed = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    if needed_bytes > installed:
        raise InputError(
            f"{subject} needs about {needed_bytes / 2**30:,.0f} GB of memory, and this machine "
            f"has {installed / 2**30:,.0f} GB. Use a smaller input or a larger machine."
        )
