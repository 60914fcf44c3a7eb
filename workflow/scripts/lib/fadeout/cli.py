"""The `fadeout` command. Numerical libraries load inside the commands, so help comes at once."""

import os
from pathlib import Path
from typing import Any

import click

from fadeout import __version__
from fadeout.questions.mte_request import MteRequest
from fadeout.questions.run_options import RunOptions
from fadeout.support import clock
from fadeout.terminal import answers, questions
from fadeout.terminal.collector import rare_collections
from fadeout.terminal.common import (
    OUTPUT_FILE,
    build,
    input_files,
    json_option,
    network_spec,
    take_request,
)
from fadeout.terminal.failures import check_outputs, plain_failures
from fadeout.terminal.launch import hand_over, snakemake_command
from fadeout.terminal.options import (
    NetworkCommand,
    network_options,
    schema_options,
    take,
)
from fadeout.terminal.plot import check_plot, plot_estimate
from fadeout.terminal.progress import compiling_notice, progress_display
from fadeout.terminal.streams import AnyEncodingGroup


@click.group(
    cls=AnyEncodingGroup,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="fadeout")
@click.pass_context
def main(context: click.Context) -> None:
    """Mean time to extinction of endemic infections on contact networks."""
    context.with_resource(rare_collections())
    context.with_resource(compiling_notice())


@main.command(cls=NetworkCommand)
@schema_options(MteRequest)
@schema_options(RunOptions)
@click.option(
    "--plot",
    type=OUTPUT_FILE,
    help="draw the QSD, τ against R0, or the path to extinction: .png, .pdf or .svg",
)
@json_option
@network_options
def mte(plot: Path | None, as_json: bool, **values: Any) -> None:
    """Estimate the mean time to extinction τ, from the endemic state.

    Give a network FILE or --family and --nodes, and one of --r0, --beta and --prevalence.
    """
    spec, options = network_spec(values), take(RunOptions, values)
    parameters = take_request(MteRequest, values, spec)
    check_plot(plot)
    # Idle BLAS threads spin, which would inflate cpu_seconds.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", str(options.threads))
    with plain_failures(options.checkpoint):
        check_outputs([plot, options.checkpoint], input_files(spec, values))

        from fadeout.methods.exact.class_model import ClassModel
        from fadeout.methods.exact.class_models import from_spec
        from fadeout.questions.mte.answer import lifetime

        graph, reading = build(spec, options.seed) if parameters.needs_graph(spec) else (None, [])
        model, deadline = graph or from_spec(spec), clock.wall() + parameters.max_time
        with progress_display() as progress:
            result, r0 = lifetime(parameters, model, options.execution(progress))
        annealed = isinstance(model, ClassModel) and not model.from_graph
        if as_json:
            asked = {"r0": r0, "convention": parameters.convention, "seed": options.seed}
            context = {"annealed": annealed, "network_notes": reading, "version": __version__}
            click.echo(answers.as_json(answers.estimate_fields(result) | asked | context))
        else:
            subject = (
                answers.summary(graph) if graph else answers.class_summary(model.nodes, annealed)
            )
            click.echo(answers.estimate_text(result, r0, parameters.convention, subject))
        if plot:
            plot_estimate(result, r0, plot, parameters, model, options, deadline - clock.wall())


main.add_command(questions.survival)
main.add_command(questions.nodes)
main.add_command(questions.eliminate)


@main.command(cls=NetworkCommand)
@schema_options(RunOptions, "seed")
@json_option
@network_options
def describe(as_json: bool, **values: Any) -> None:
    """Print a network's size and degree statistics.

    Give a network FILE, or --family and --nodes.
    """
    spec, options = network_spec(values), take(RunOptions, values)
    with plain_failures():
        from fadeout.networks.describe import describe as measure

        graph, reading = build(spec, options.seed)
        statistics = measure(graph, spec.keeps_repeats)
        if as_json:
            click.echo(answers.as_json(statistics | {"network_notes": reading}))
        else:
            click.echo(answers.statistics_text(statistics))


@main.command(cls=NetworkCommand)
@click.option("--out", type=OUTPUT_FILE, required=True, help="its ending chooses the format")
@schema_options(RunOptions, "seed")
@network_options
def network(out: Path, **values: Any) -> None:
    """Generate or convert a network, and write it to a file.

    Give a network FILE, or --family and --nodes.
    """
    spec, options = network_spec(values), take(RunOptions, values)
    with plain_failures():
        from fadeout.readers.write import check_writable_format, write_network

        check_writable_format(out)
        check_outputs([out], [spec.file, spec.node_table])
        graph, _ = build(spec, options.seed)
        for line in [*write_network(graph, out), f"Wrote {out}: {answers.summary(graph)}."]:
            click.echo(line, err=True)


@main.command(context_settings={"ignore_unknown_options": True})
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def run(arguments: tuple[str, ...]) -> None:
    """Run the workflow in this folder.

    ARGUMENTS go to Snakemake. With none, it builds every figure of the papers.

    \b
    fadeout run --configfile my.yaml    your own studies
    fadeout run --configfile smoke      every figure, on tiny inputs
    fadeout run --profile slurm         on a cluster
    """
    with plain_failures():
        command = snakemake_command(arguments)
    hand_over(command)
