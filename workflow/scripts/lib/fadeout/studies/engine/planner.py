"""Which plan a start of Snakemake gets: for the files that it names, and once its inputs exist.

To save start-up, one job computes the points of several figures, and one draws a whole paper. So
Snakemake alone cannot leave out the rest when it is asked for one figure. The plan does that.
"""

import os
import re
import sys
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from fadeout.studies.config.catalogue import catalogue
from fadeout.studies.config.schema import named_studies
from fadeout.studies.engine.layout import RESULTS
from fadeout.studies.engine.plan import JobPlan, make_plan
from fadeout.studies.engine.run import plain_errors

#: A cluster's jobs each make the plan again, and learn from this what it was narrowed to.
NARROWED_TO = "FADEOUT_NARROWED_TO"
_RESULT = re.compile(rf"{RESULTS}/(?:figures/(.+)\.(?:png|pdf|csv)|tables/(.+)\.(?:csv|json))")


class Planner:
    """`among_others` says that the workflow has rules besides ours, which may make input files."""

    def __init__(
        self,
        config: Mapping[str, Any],
        config_files: Sequence[str | Path],
        overridden: Collection[str],
        among_others: bool,
        announce: Callable[[str], None] | None,
    ) -> None:
        """`announce` is None in a job, which only repeats what the main process has decided."""
        self._config, self._sources, self._announce = config, (config_files, overridden), announce
        inherited = os.environ.get(NARROWED_TO, "").split(",")
        self._names = _asked_for(config) if announce else list(filter(None, inherited))
        #: The studies, figures and rules. It lacks the points of studies that await a file.
        self.outline = self._make(self._names, among_others)
        if not announce:
            return
        announce(self.outline.summary())
        # After a full run, narrower jobs would only make the same tables and figures again.
        if self._names and (whole := self._make([], among_others)).has_computed(self._names):
            self._names, self.outline = [], whole
        os.environ[NARROWED_TO] = ",".join(self._names)

    @cached_property
    def plan(self) -> JobPlan:
        """Call only when the files that the outline awaits are up to date."""
        if not self.outline.awaited:
            return self.outline
        with plain_errors():
            plan = self._make(self._names, False)
        if self._announce:
            self._announce(plan.summary())
        return plan

    def _make(self, names: list[str], wait: bool) -> JobPlan:
        return make_plan(
            {**self._config, **({"run": names} if names else {})}, *self._sources, wait
        )


def _asked_for(config: Mapping[str, Any]) -> list[str]:
    """The figures and studies whose files the command names, if it names nothing else."""
    # Snakemake tells a Snakefile nothing of its targets, so its command line is read again.
    if not any(map(_name_of, sys.argv[1:])):
        return []
    from snakemake.cli import get_argument_parser

    targets = get_argument_parser().parse_known_args(sys.argv[1:])[0].targets
    names = list(dict.fromkeys(map(_name_of, targets)))
    known = named_studies(config) | {exhibit.name for exhibit in catalogue()}
    return names if known.issuperset(names) else []


def _name_of(target: str) -> str:
    found = _RESULT.fullmatch(Path(target).as_posix())
    return found[1] or found[2] if found else ""
