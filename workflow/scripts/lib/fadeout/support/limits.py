"""The largest inputs that fadeout takes, and the quick refusals past them. Light to import."""

import os

from fadeout.errors import InputError

MAX_NODES = 10_000_000
MAX_EDGES = 200_000_000
MAX_FILE_BYTES = 2**31
MAX_SWEEP_POINTS = 100_000
_HEADER_LINES = 1000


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


def check_line_count(lines: int) -> None:
    """Before any parsing. The message follows the file's name."""
    if lines > MAX_EDGES + _HEADER_LINES:
        raise InputError(
            f"has {lines:,} lines, and the limit is {MAX_EDGES:,} edges. Use a smaller network."
        )


def check_memory(needed_bytes: float, subject: str) -> None:
    """Refuse work that cannot fit in this machine's memory, or under a cap such as ulimit -v."""
    if not hasattr(os, "sysconf"):
        return
    import resource  # Like sysconf, it is not on Windows.

    installed = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    cap = resource.getrlimit(resource.RLIMIT_AS)[0]
    room = cap if 0 < cap < installed else installed
    owner = "machine has" if room == installed else "process is limited to"
    if needed_bytes > room:
        raise InputError(
            f"{subject} needs about {needed_bytes / 2**30:,.0f} GB of memory, and this {owner} "
            f"{room / 2**30:,.0f} GB. Use a smaller input or more memory."
        )
