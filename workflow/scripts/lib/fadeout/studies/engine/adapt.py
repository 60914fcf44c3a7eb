"""Adjustments to Snakemake itself, for which it has no setting."""

import atexit
import gc
import os
import shlex
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import snakemake
import yaml

from fadeout.errors import InputError

#: The release whose internals `stop_polling` was checked against. Under any other it does nothing,
#: so no change in Snakemake can make it do harm.
CHECKED_RELEASE = "9.27."
#: Snakemake's default limit on job starts, as jobs and seconds. No local run comes near it.
_USUAL_RATE = (100, 1)


def allow_spaces_in_python_path() -> None:
    """Snakemake hands the interpreter's path to the shell unquoted, so go through PATH instead."""
    if shlex.quote(sys.executable) != sys.executable:
        folder, sys.executable = os.path.split(sys.executable)
        os.environ["PATH"] = os.pathsep.join([folder, os.environ.get("PATH", os.defpath)])


def config_of_module(workflow: Any, config: dict[str, Any], defaults: Path) -> dict[str, Any]:
    """A module that is given a config skips `configfile:`, and would lack the papers' studies."""
    from snakemake.utils import update_config

    if workflow.modifier.modify_path("results/") != "results/":
        raise InputError(
            "fadeout's jobs write to results/ in the working folder. Leave out the module's "
            "prefix and replace_prefix."
        )
    if not workflow.modifier.skip_configfile:
        return config
    merged = yaml.safe_load(defaults.read_text(encoding="utf-8"))
    update_config(merged, config)
    return merged


def is_among_others(workflow: Any, root: Path) -> bool:
    """Whether another Snakefile uses this one, as a module or by including it."""
    own = (root / "Snakefile", root / "workflow" / "Snakefile")
    return Path(str(workflow.main_snakefile)).resolve() not in [path.resolve() for path in own]


def spread_points_settings(workflow: Any, rules: Iterable[str]) -> None:
    """What a profile sets for `points` holds for each method's rule, unless that sets its own.

    Call before any rule is defined.
    """
    settings = workflow.resource_settings
    resources, threads = dict(settings.overwrite_resources), dict(settings.overwrite_threads)
    shared_resources, shared_threads = resources.pop("points", None), threads.pop("points", None)
    for rule in rules:
        if shared_resources:
            merged = shared_resources.copy()
            merged.update(resources.get(rule, {}))
            resources[rule] = merged
        if shared_threads is not None:
            threads.setdefault(rule, shared_threads)
    settings.overwrite_resources, settings.overwrite_threads = resources, threads


def exit_quickly() -> None:
    """Spare the garbage collector its last search, which is a fifth of a start of Snakemake."""
    atexit.register(gc.freeze)


def stop_polling(workflow: Any) -> None:
    """Let a local run's scheduler sleep until a job ends.

    For its limit on job starts, each finished job adds a timer that wakes it once a second to
    weigh all the waiting jobs again. Over a long run that takes a tenth of a core.
    """
    if not snakemake.__version__.startswith(CHECKED_RELEASE):
        return
    limiter = workflow.scheduler.job_rate_limiter
    if workflow.local_exec and limiter and (limiter.max_jobs, limiter.timespan) == _USUAL_RATE:
        workflow.scheduler.job_rate_limiter = None
