"""Numbers of vaccinator nodes (x > 0.5) and of non-vaccinator nodes over time, for one grown
network at each assortative level.
"""

import pandas as pd

from fadeout.studies.claims import Claim
from fadeout.studies.papers.vaccination.levels import load_runs
from fadeout.studies.papers.vaccination.phases import alternation_claims
from fadeout.studies.papers.vaccination.series import side_series
from fadeout.studies.results import Results

STUDIES = ("vaccination_levels",)


def analyse(results: Results) -> pd.DataFrame:
    return side_series(
        results, load_runs(results, *STUDIES), 1, "census_year", ["vaccinator_nodes", "other_nodes"]
    )


def judge(table: pd.DataFrame, results: Results) -> list[Claim]:
    return alternation_claims(results, load_runs(results, *STUDIES), 1)
