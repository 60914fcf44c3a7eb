"""What happens once per run, in Snakemake's own process."""

import csv
import json
import logging
import shutil
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fadeout.errors import FadeoutError, StorageError
from fadeout.studies.engine.layout import JOB_TIMES, LOGS, RESULTS, RUN_TIMES
from fadeout.support.locks import NoLocksError, open_lock, try_lock
from fadeout.support.storage import atomic_path

_TIME_COLUMNS = ("jobs", "cpu_seconds", "start_up_seconds")


@contextmanager
def plain_errors() -> Iterator[None]:
    """End Snakemake with the message alone."""
    try:
        yield
    except FadeoutError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)


def check_writable() -> None:
    """Meet a full disk or a read-only folder before Snakemake does, with its traceback."""
    # If the disk fills later, the logging module would print a traceback for every line.
    logging.raiseExceptions = False
    for folder in (RESULTS, Path(".snakemake")):
        place = folder if folder.exists() else Path()
        with _writing(place), tempfile.TemporaryFile(dir=place, buffering=0) as probe:
            probe.write(b"0")


def start_run() -> None:
    """Claim the results folder for as long as this process lives.

    Snakemake's own lock outlives a killed run and has to be removed by hand. This one does not.
    """
    with _writing(LOGS):
        lock = open_lock(LOGS / "lock")
    try:
        if not try_lock(lock):
            raise StorageError(
                f"Another run is writing to {RESULTS.resolve()}. Wait for it to end, or run in "
                "another folder."
            )
    except NoLocksError:
        print(
            f"The file system of {RESULTS.resolve()} has no locks, so fadeout cannot tell whether "
            "another run is going there. Start only one at a time.",
            file=sys.stderr,
        )
    shutil.rmtree(JOB_TIMES, ignore_errors=True)


def finish_run() -> str:
    """Write this run's processor time by paper or study, and return the same as text."""
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    for path in sorted(JOB_TIMES.glob("[!.]*")):
        times = json.loads(path.read_text())
        totals[times.pop("group")].update(times, jobs=1)
    totals["all"] = sum(totals.values(), Counter())
    with atomic_path(RUN_TIMES) as scratch, scratch.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["group", *_TIME_COLUMNS])
        for group, total in totals.items():
            writer.writerow([group, *(round(total[column], 1) for column in _TIME_COLUMNS)])
    lines = [f"{'':<24}{'jobs':>6}{'CPU s':>10}{'start-up':>10}"]
    for group, total in totals.items():
        jobs, cpu, start_up = (total[column] for column in _TIME_COLUMNS)
        lines.append(f"{group:<24}{jobs:>6}{cpu:>10.0f}{start_up / (cpu or 1):>10.0%}")
    return "\n".join([*lines, f"The tables and figures are in {RESULTS.resolve()}"])


@contextmanager
def _writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise StorageError(
            f"Cannot write in {folder.resolve()}: {error.strerror}. Free some space, or run in a "
            "folder that you can write to; earlier results are unchanged."
        ) from None
