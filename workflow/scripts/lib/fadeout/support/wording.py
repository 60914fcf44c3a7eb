"""The phrases that the readers' reports and refusals share."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import SupportsInt

from fadeout.errors import InputError

#: For a name that the user may have to type.
LONGEST_NAME = 250


class LineError(InputError):
    """A fault in one row. Where the rows are not a file's lines, the caller names them anew."""

    def __init__(self, line: int, problem: str) -> None:
        super().__init__(line, problem)
        self.line, self.problem = line, problem

    def __str__(self) -> str:
        return f"line {self.line}: {self.problem}"


def counted(count: SupportsInt, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(text: str, longest: int = 60) -> str:
    """Users' text, shortened, with control characters escaped."""
    return repr(text if len(text) <= longest else f"{text[: longest - 3]}...")


def some(names: Collection[str], shown: int = 5, longest: int = 60) -> str:
    """The first few, in full if they could not be told apart when shortened."""
    first = list(islice(names, shown))
    if len({quoted(name, longest) for name in first}) < len(set(first)):
        longest = LONGEST_NAME
    return _listed((quoted(name, longest) for name in first), len(names), shown)


def on_lines(lines: Collection[int]) -> str:
    return f"line{'' if len(lines) == 1 else 's'} {_listed(map(str, lines), len(lines), 5)}"


def line_error(line: int, message: str) -> InputError:
    return LineError(line, message)


@contextmanager
def naming(source: Path | str, way_out: str = "") -> Iterator[None]:
    """Put the file's name in front of every refusal."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{source}: {error}{way_out}") from error


def _listed(items: Iterable[str], count: int, shown: int) -> str:
    return ", ".join(islice(items, shown)) + (", ..." if count > shown else "")
