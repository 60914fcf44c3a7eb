"""Compare two runs: `python -m tests.workflow.compare FOLDER FOLDER`."""

import sys
from pathlib import Path

import pandas as pd

from fadeout.support.tables import read_table


def study_tables(folder):
    """Each study's table in a run's folder, without the timings."""
    return {
        path.stem: read_table(path).drop(columns="cpu_seconds", errors="ignore")
        for path in sorted(Path(folder, "results", "tables").glob("*.csv"))
    }


def assert_same_tables(first, second):
    """Return how many rows were compared."""
    ours, theirs = study_tables(first), study_tables(second)
    assert ours, f"{first} holds no tables"
    assert ours.keys() == theirs.keys()
    for name, table in ours.items():
        pd.testing.assert_frame_equal(table, theirs[name], check_exact=True, obj=name)
    return sum(map(len, ours.values()))


if __name__ == "__main__":
    print(f"All {assert_same_tables(*sys.argv[1:])} rows are equal, apart from their timings.")
