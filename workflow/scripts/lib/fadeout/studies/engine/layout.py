"""Where results lie, relative to the working folder."""

from pathlib import Path

RESULTS = Path("results")
STORE = RESULTS / "store"
POINTS = STORE / "points"
CHECKPOINTS = STORE / "checkpoints"
VARIANTS = STORE / "variants"
RECEIPTS = STORE / "jobs"
LOGS = RESULTS / "logs"
BENCHMARKS = RESULTS / "benchmarks"
JOB_TIMES = LOGS / "times"
CLAIMS = RESULTS / "claims.csv"
CLAIMS_PAGE = STORE / "claims.html"
FRONT_PAGE = STORE / "front_page.html"
INDEX = RESULTS / "index.html"
RUN_TIMES = RESULTS / "run_times.csv"


def network_path(key: str) -> Path:
    return STORE / "networks" / f"{key}.npz"


def description_path(key: str) -> Path:
    return STORE / "networks" / f"{key}.json"


def reading_path(key: str) -> Path:
    return STORE / "readings" / f"{key}.json"


def point_path(key: str) -> Path:
    return POINTS / f"{key}.npz"


def checkpoint_path(key: str, seed: int) -> Path:
    return CHECKPOINTS / f"{key}-{seed}.npz"


def lock_path(name: str) -> Path:
    return LOGS / "locks" / name


def warm_up_path(code: str) -> Path:
    return RECEIPTS / "kernels" / f"{code}.json"


def inputs_path(name: str) -> Path:
    return RECEIPTS / "inputs" / name


def table_path(study: str, suffix: str = "csv") -> Path:
    return RESULTS / "tables" / f"{study}.{suffix}"


def figure_path(name: str, suffix: str) -> Path:
    """`name` is a study, or a paper's figure such as `directed/fig04`."""
    return RESULTS / "figures" / f"{name}.{suffix}"


def caption_path(name: str) -> Path:
    return STORE / "captions" / f"{name}.rst"


def verdicts_path(paper: str) -> Path:
    return STORE / "claims" / f"{paper}.csv"
