from functools import partial
from importlib import import_module
from pathlib import Path

import fadeout.studies.engine.jobs.quick_start  # noqa: F401
from fadeout.figures.render import render
from fadeout.studies.engine.jobs.job import job, log
from fadeout.support.tables import read_table

params, output = snakemake.params, snakemake.output
drawings = [import_module(name) for name in params.drawings]
with job(snakemake.log[0], params.paper):
    for drawing, table, *pictures in zip(
        drawings, snakemake.input, output.png, output.pdf, strict=True
    ):
        log.info(f"Drawing {pictures[0]}")
        render(partial(drawing.draw, read_table(Path(table))), map(Path, pictures), params.smoke)
