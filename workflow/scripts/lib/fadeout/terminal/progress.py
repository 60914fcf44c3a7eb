"""Progress on standard error: a bar on a terminal, and a line now and then in a log."""

import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

from fadeout.support import clock

_SECONDS_TO_FIRST_LINE = 2.0
_SECONDS_BETWEEN_LINES = 10.0
_COMPILING = "Compiling the kernels that this call needs. They are kept for later calls."


class _CompilingNotice(logging.Handler):
    said = False

    def emit(self, record: logging.LogRecord) -> None:
        if not self.said:
            from tqdm import tqdm

            self.said = True
            # Unlike print, this moves a progress bar out of the way.
            tqdm.write(_COMPILING, file=sys.stderr)


@contextmanager
def compiling_notice() -> Iterator[None]:
    """Explain the wait, once, if a kernel is not in the cache."""
    log, notice = logging.getLogger("fadeout.kernels.compiling"), _CompilingNotice()
    level = log.level
    log.setLevel(logging.INFO)
    log.addHandler(notice)
    try:
        yield
    finally:
        log.removeHandler(notice)
        log.setLevel(level)


@contextmanager
def progress_display() -> Iterator[Callable[[float, str], None]]:
    if not sys.stderr.isatty():
        yield _line_printer()
        return
    from tqdm import tqdm

    layout = "{percentage:3.0f}% |{bar:20}| {elapsed} {desc}"
    with tqdm(total=1.0, desc="starting", bar_format=layout, leave=False, miniters=0) as bar:

        def show(fraction: float, text: str) -> None:
            bar.set_description_str(text, refresh=False)
            bar.update(min(max(fraction, 0.0), 1.0) - bar.n)

        yield show


def _line_printer() -> Callable[[float, str], None]:
    due = clock.wall() + _SECONDS_TO_FIRST_LINE

    def show(fraction: float, text: str) -> None:
        nonlocal due
        if clock.wall() >= due:
            due = clock.wall() + _SECONDS_BETWEEN_LINES
            click.echo(f"{fraction:4.0%} {text}", err=True)

    return show
