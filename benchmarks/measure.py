"""Timing, memory and printing, shared by the benchmarks."""

import resource
import sys
import time
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")


def cpu_seconds(work: Callable[[], Result]) -> tuple[float, Result]:
    started = time.process_time()
    result = work()
    return time.process_time() - started, result


def peak_megabytes() -> float:
    """The most memory that this process has held."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 2**20 if sys.platform == "darwin" else peak / 2**10


def report(label: str, value: float, unit: str, target: str = "") -> None:
    aim = f"target {target}" if target else ""
    print(f"  {label:<58}{value:>10.4g} {unit:<14}{aim}".rstrip(), flush=True)
