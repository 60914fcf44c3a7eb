from fadeout.studies.jobs.job import job
from fadeout.studies.jobs.points import compute_points, import_code

batch = snakemake.params.batch
import_code(batch)
with job(snakemake.log[0], batch.group):
    compute_points(batch, snakemake.threads, snakemake.params.config.checkpoint_seconds)
