# snakemake --profile profiles/slurm. The settings of profiles/default hold as well.
executor: slurm
jobs: 100 # in the queue at once
local-cores: 2 # for downloads, tables, figures and the report
retries: 3 # each attempt asks for more memory, and the last for the whole limit
latency-wait: 60 # seconds for a file to show on a shared file system
# Times can be compared only on one kind of processor:
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition
