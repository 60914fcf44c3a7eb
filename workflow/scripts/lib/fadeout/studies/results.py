"""What an analysis reads: a study's table, and the stored data behind each of its rows."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from fadeout.errors import InputError
from fadeout.studies.engine.layout import network_path, table_path
from fadeout.studies.engine.store import read_point
from fadeout.studies.models.parameters import Outcome
from fadeout.support.tables import read_table
from fadeout.support.validation import not_one_of

if TYPE_CHECKING:
    from fadeout.networks.network import Network


class _NoTableError(InputError, FileNotFoundError):
    pass


class Results:
    """The results of a workflow run. A row is a Series, or a row of `itertuples`.

    Args:
        folder: The folder of the run, which holds `results/`.
    """

    def __init__(self, folder: str | Path = ".") -> None:
        self._folder = Path(folder)

    def table(self, study: str) -> pd.DataFrame:
        """The study's table, with one row for each point."""
        path = self._folder / table_path(study)
        if path.is_file():
            return read_table(path)
        if studies := [other.stem for other in path.parent.glob("[!.]*.csv")]:
            raise _NoTableError(f"{path.parent}: {not_one_of('study', study, studies)}")
        raise _NoTableError(f"There is no {path}. Give Results the folder that holds results/.")

    def arrays(self, row: Any) -> dict[str, np.ndarray]:
        """The row's arrays by name, such as `ln_qsd`, or a vaccination run's time series."""
        return self._outcome(row).arrays

    def details(self, row: Any) -> dict[str, Any]:
        """What else the row's method recorded."""
        return self._outcome(row).details

    def network(self, row: Any) -> "Network":
        """The network that the row was computed on."""
        from fadeout.networks.store import load_network

        if pd.isna(row.network):
            raise InputError("This row has no network: it is of a class model or a missing file.")
        return load_network(self._folder / network_path(row.network))

    def _outcome(self, row: Any) -> Outcome:
        return Outcome({}) if pd.isna(row.point) else read_point(row.point, self._folder)
