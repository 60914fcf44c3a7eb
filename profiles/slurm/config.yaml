# Needs the `slurm` extra. Name your account and partition below, or on the command line with
#   --default-resources slurm_account=NAME slurm_partition=NAME
executor: slurm
jobs: 200
latency-wait: 60
# Each retry doubles a job's memory and time, and resumes from its stored points and checkpoints.
retries: 3
# The plugin does not resubmit a pre-empted job, so Slurm itself must put it back in the queue.
slurm-requeue: true
keep-going: true
show-failed-logs: true

# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition
# Each method has a rule of its own.
# set-resources:
#   we:
#     slurm_partition: long
