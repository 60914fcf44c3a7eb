import json
from pathlib import Path
from types import SimpleNamespace

from fadeout.studies.engine.jobs.networks import build_networks
from fadeout.studies.engine.jobs.points import compute_points
from fadeout.studies.engine.jobs.tables import write_study_table
from fadeout.studies.models import sis_point


def run_jobs(plan):
    """Do a plan's jobs, up to its tables, in this process. Returns the points that it computed."""
    for batch in plan.networks.values():
        build_networks(batch)
    computed = []
    for batch in plan.points.values():
        compute_points(batch, 1, 60)
        computed += json.loads(Path(batch.receipt).read_text())["computed"]
    for group in plan.groups:
        plan.table_contents(group)
    for study in plan.plotted.values():
        write_study_table(study, plan.config.seed, smoke=False)
    return computed


def spy_on_samplers(monkeypatch):
    """Returns a list that gets, for each estimate, the seed and checkpoint that it starts with."""
    started, solve = [], sis_point.lifetime

    def spy(parameters, model, execution):
        saved = execution.checkpoint.read_bytes() if execution.checkpoint.exists() else None
        started.append(SimpleNamespace(seed=execution.seed, checkpoint=saved))
        return solve(parameters, model, execution)

    monkeypatch.setattr(sis_point, "lifetime", spy)
    return started
