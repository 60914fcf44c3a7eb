# ruff: noqa: E402
from pathlib import Path

from fadeout.studies.engine.jobs import quick_start

quick_start.load_seaborn_alone()

from fadeout.figures.render import render
from fadeout.figures.study_plot import draw
from fadeout.studies.engine.jobs.job import job
from fadeout.studies.engine.jobs.study_summary import summarise
from fadeout.support.tables import write_table

study, output = snakemake.params.study, snakemake.output
with job(snakemake.log[0], study.name):
    table, x, y = summarise(study)
    write_table(table, Path(output.table))
    plot, pictures = study.plot, [Path(output.png), Path(output.pdf)]
    render(lambda: draw(table, x, y, plot.logx, plot.logy), pictures, snakemake.params.smoke)
