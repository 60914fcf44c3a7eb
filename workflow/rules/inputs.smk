# A point is named by the content of its input files, so it is planned only when they are up to date.

if outline.awaited:

    checkpoint inputs:
        """Wait for the networks, node tables, schedules and samples that other rules make."""
        input:
            outline.awaited,
        output:
            touch(layout.inputs_path(digest(outline.awaited))),
        localrule: True


if os.environ.get(NARROWED_TO):

    envvars:
        NARROWED_TO,


def plan():
    """For the functions of rules. Until the inputs are ready, Snakemake puts such a job off."""
    if outline.awaited and workflow.is_main_process:
        checkpoints.inputs.get()
    return planner.plan
