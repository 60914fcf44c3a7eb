"""Progress on standard error: a bar on a terminal, and a line now and then in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

_SECONDS_TO_FIRST_LINE = 2.0
_SECONDS_BETWEEN_LINES = 10.0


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
    due = time.monotonic() + _SECONDS_TO_FIRST_LINE

    def show(fraction: float, text: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _SECONDS_BETWEEN_LINES
            click.echo(f"{fraction:4.0%} {text}", err=True)

    return show
