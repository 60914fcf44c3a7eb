import os
import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.0")

# Unlike `basedir`, this is fadeout's own folder also when another workflow uses it as a module.
SOURCE = workflow.current_basedir
FINDER = "workflow/rules/source.smk"
# Under gitfile(), Snakemake finds no path that is relative to the top of the repository.
if hasattr(SOURCE, "repo_path"):
    inner = Path(SOURCE.path, FINDER).as_posix()
    FINDER = gitfile(SOURCE.repo_path, path=inner, ref=SOURCE.ref)


include: FINDER


ROOT = source_folder(SOURCE)
# An installed fadeout comes first. This one serves a bare clone, whose jobs run under --sdm conda.
sys.path.append(str(ROOT / "workflow" / "scripts" / "lib"))
check_installed_release(ROOT)

from fadeout.support.fingerprint import source_hash as code_hash
from fadeout.papers.pages import templates_hash
from fadeout.studies.config.file_check import check_files_fit_methods
from fadeout.studies.config.schema import STUDY_NAME, named_studies
from fadeout.studies.engine import adapt, layout
from fadeout.studies.engine.planner import NARROWED_TO, Planner
from fadeout.studies.engine.store import digest
from fadeout.studies.engine.resources import memory, minutes
from fadeout.studies.engine.run import (
    check_writable,
    finish_run,
    plain_errors,
    start_run,
)

adapt.allow_spaces_in_python_path()
adapt.exit_quickly()
with plain_errors():
    check_writable()

# Until the next statement, `config` holds only what the user gave.
overridden = named_studies(config)
DEFAULTS = ROOT / "config" / "config.yaml"


configfile: DEFAULTS


report: str(ROOT / "workflow/report/workflow.rst")


with plain_errors():
    config = adapt.config_of_module(workflow, config, DEFAULTS)
    planner = Planner(
        config,
        workflow.overwrite_configfiles or (),
        overridden,
        adapt.is_among_others(workflow, ROOT),
        logger.info if workflow.is_main_process else None,
    )
outline = planner.outline
adapt.spread_points_settings(workflow, outline.solvers())


rule all:
    input:
        lambda w: plan().targets(),
        layout.INDEX,
    localrule: True


include: str(ROOT / "workflow/rules/inputs.smk")
include: str(ROOT / "workflow/rules/data.smk")
include: str(ROOT / "workflow/rules/simulations.smk")
include: str(ROOT / "workflow/rules/tables.smk")
include: str(ROOT / "workflow/rules/figures.smk")


onstart:
    with plain_errors():
        check_files_fit_methods(outline)
        start_run()
    adapt.stop_polling(workflow)


onsuccess:
    with plain_errors():
        logger.info("\n".join([finish_run(), *outline.pgp_advice()]))
