"""Work on several threads, which keeps the caller's deadline."""

from collections.abc import Callable
from concurrent.futures import Executor
from contextvars import copy_context
from typing import Any

from fadeout.support import clock


def on_threads(work: Callable[[int], Any], count: int, workers: Executor | None) -> list[Any]:
    """Call `work` for each number below `count`, in turn if there are no `workers`."""

    def checked(number: int) -> Any:
        clock.check()
        return work(number)

    if workers is None:
        return list(map(checked, range(count)))
    context = copy_context()
    return list(workers.map(lambda number: context.copy().run(checked, number), range(count)))
