"""Everything that the workflow's rules need to know, worked out from the config."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fadeout.numerics import CHANGES
from fadeout.studies.config.catalogue import Exhibit, catalogue
from fadeout.studies.config.prevalence_line import LINE, MAP, line_study
from fadeout.studies.config.schema import Config, check_config
from fadeout.studies.config.selection import select
from fadeout.studies.config.study import Study, expand_study
from fadeout.studies.engine.batches import Batch, network_batches, point_batches
from fadeout.studies.engine.earlier import Earlier
from fadeout.studies.engine.layout import CLAIMS, figure_path, table_path
from fadeout.studies.engine.points import Point, Realization
from fadeout.studies.engine.store import digest
from fadeout.support.config_file import check_config_file
from fadeout.support.fingerprint import source_hash
from fadeout.support.wording import counted, some


@dataclass
class JobPlan:
    config: Config
    #: By paper.
    exhibits: dict[str, list[Exhibit]] = field(default_factory=dict)
    #: The studies that get a plot of their own.
    plotted: dict[str, Study] = field(default_factory=dict)
    #: Studies that share their jobs: those of a paper, or one study alone.
    groups: dict[str, list[Study]] = field(default_factory=dict)
    networks: dict[str, Batch[Realization]] = field(default_factory=dict)
    points: dict[str, Batch[Point]] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    _receipts: dict[str | None, str] = field(default_factory=dict)

    def add(self, group: str, studies: list[Study]) -> None:
        """Give a job to every network and point of these studies that has none yet."""
        self.groups[group] = studies
        points = [point for study in studies for point in study.points]
        graphs = {point.graph.key: point.graph for point in points if point.graph}
        computed = {point.key: point for point in points if point.key}
        target, threads = self.config.batch_seconds, self.config.threads
        new_graphs = [graph for key, graph in graphs.items() if key not in self._receipts]
        new_points = [point for key, point in computed.items() if key not in self._receipts]
        for graph_batch in network_batches(group, new_graphs, target):
            self.networks[graph_batch.name] = graph_batch
            self._receipts |= {graph.key: graph_batch.receipt for graph in graph_batch.items}
        for batch in point_batches(group, new_points, target, threads):
            self.points[batch.name] = batch
            self._receipts |= {point.key: batch.receipt for point in batch.items}
        self.remarks += dict.fromkeys(
            f"{point.missing} {group} goes on without it." for point in points if point.missing
        )

    @property
    def awaited(self) -> list[str]:
        """The input files that other rules may have to make before this plan can be whole."""
        studies = (study for group in self.groups.values() for study in group)
        return sorted({path for study in studies for path in study.awaited})

    def has_computed(self, names: Iterable[str]) -> bool:
        """Whether it has these figures or studies, and every one of its points is stored."""
        own = {exhibit.name for listed in self.exhibits.values() for exhibit in listed}
        own |= {study.name for studies in self.groups.values() for study in studies}
        done = all(Path(receipt).exists() for receipt in set(self._receipts.values()))
        return own.issuperset(names) and done and not self.awaited

    def solvers(self) -> list[str]:
        """The methods and models that have points to compute, or may have. Each gets a rule."""
        if self.awaited:
            return sorted(CHANGES.keys() - {"networks"})
        return sorted({batch.rule for batch in self.points.values()})

    def network_receipts(self, points: Iterable[Point]) -> list[str]:
        return sorted({self._receipts[point.graph.key] for point in points if point.graph})

    def table_receipts(self, group: str) -> list[str]:
        points = [point for study in self.groups[group] for point in study.points]
        own = sorted({self._receipts[point.key] for point in points if point.key})
        return self.network_receipts(points) + own

    def table_contents(self, group: str) -> str:
        """Changes whenever a table of the group would."""
        rows = [
            (study.name, point.key, point.graph and point.graph.key, point.requested())
            for study in self.groups[group]
            for point in study.points
        ]
        return digest(rows, self.config.smoke, source_hash("fadeout.studies.engine.jobs.tables"))

    def tables(self, paper: str) -> list[Path]:
        studies = (study for exhibit in self.exhibits[paper] for study in exhibit.studies)
        return [table_path(study) for study in dict.fromkeys(studies)]

    def figures(self) -> dict[str, list[Exhibit]]:
        """The exhibits that are drawn, by paper."""
        drawn = {paper: [e for e in listed if e.drawing] for paper, listed in self.exhibits.items()}
        return {paper: figures for paper, figures in drawn.items() if figures}

    def targets(self) -> list[str | Path]:
        """Receipts are asked for too, or Snakemake would keep a table whose new input is absent."""
        exhibits = [exhibit for listed in self.exhibits.values() for exhibit in listed]
        pictures = [*self.plotted, *(exhibit.name for exhibit in exhibits if exhibit.drawing)]
        return [
            *dict.fromkeys(self._receipts.values()),
            *(table_path(study.name) for studies in self.groups.values() for study in studies),
            *(figure_path(exhibit.name, "csv") for exhibit in exhibits),
            *(figure_path(name, suffix) for name in pictures for suffix in ("png", "pdf")),
            *([CLAIMS] if exhibits else []),
        ]

    def pgp_advice(self) -> list[str]:
        """How to get the PGP network, if a study of this run goes without it."""
        points = (p for studies in self.groups.values() for study in studies for p in study.points)
        if not any(p.missing and str(p.spec.file) == "PGPgiantcompo.graph" for p in points):
            return []
        return [
            "Assortativity Fig. 6 lacks the PGP network. Fetch it with `fadeout run download_pgp`, "
            f"or put PGPgiantcompo.graph in {self.config.data}/, and run again."
        ]

    def core_hours(self) -> float:
        batches: list[Batch[Any]] = [*self.networks.values(), *self.points.values()]
        return sum(batch.seconds for batch in batches) / 3600

    def summary(self) -> str:
        if self.awaited:
            return f"fadeout will count its points once it has {some(self.awaited)}."
        points = [point for batch in self.points.values() for point in batch.items]
        networks = sum(len(batch.items) for batch in self.networks.values())
        size = (
            f"This run asks for {counted(len(points), 'point')} and "
            f"{counted(networks, 'network')}: roughly {self.core_hours():.2f} core-hours, less "
            "what is stored already."
        )
        annealed = filter(None, map(_annealed_notice, self.plotted.values()))
        return "\n".join([*self.remarks, size, *annealed, *Earlier().notices(points)])


def _annealed_notice(study: Study) -> str | None:
    if not (count := sum(point.annealed for point in study.points)):
        return None
    return (
        f"{study.name}: the annealed model, in which contacts are redrawn all the time, is solved "
        f"for {count:,} of {len(study.points):,} points. On a fixed graph, τ can be far shorter. "
        "The table's column `annealed` marks them."
    )


def make_plan(
    raw: Mapping[str, Any],
    config_files: Sequence[str | Path] = (),
    overridden: Collection[str] = (),
    wait: bool = False,
) -> JobPlan:
    """Check the merged config and plan its jobs. Raises InputError before anything has run.

    With `wait`, a study that has input files gets no points, and the plan lists those files.
    """
    for file in config_files:
        check_config_file(Path(file))
    config = check_config(raw)
    selection = select(config, catalogue(), overridden)
    folders = [Path(), *(Path(file).parent for file in config_files), Path(config.data)]
    plan = JobPlan(config, remarks=selection.remarks)

    def expand(name: str) -> Study:
        if name == LINE and name not in config.studies:
            return line_study(expand(MAP), config.seed)
        return expand_study(name, config.studies[name], config.seed, folders, wait)

    for exhibit in selection.exhibits:
        plan.exhibits.setdefault(exhibit.paper, []).append(exhibit)
    taken: set[str] = set()
    for paper, exhibits in plan.exhibits.items():
        names = dict.fromkeys(study for exhibit in exhibits for study in exhibit.studies)
        if studies := [expand(name) for name in names if name not in taken]:
            plan.add(paper, studies)
        taken |= names.keys()
    for name in selection.studies:
        plan.plotted[name] = expand(name)
        plan.add(name, [plan.plotted[name]])
    return plan
