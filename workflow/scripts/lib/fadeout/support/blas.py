"""Dense algebra that rounds the same way on any number of cores."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from threading import RLock

import scipy.linalg  # noqa: F401  (loads SciPy's own BLAS, so that the controller finds it)
from threadpoolctl import ThreadpoolController

_turn = RLock()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Hold BLAS to one thread. Blocks may nest, but must not wait for another thread's block.

    Threads take turns, because most BLAS libraries keep one count for the whole process, and
    overlapping blocks would restore each other's limit. Counting the holders would not do:
    threadpoolctl lets only the thread that set a limit lift it.
    """
    with _turn, _controller().limit(limits=1, user_api="blas"):
        yield


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()
