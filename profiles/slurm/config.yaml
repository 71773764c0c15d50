# snakemake --profile profiles/slurm. The settings of profiles/default hold as well.
executor: slurm
jobs: 100 # in the queue at once
local-cores: 2 # for downloads, tables, figures and the report
retries: 3 # each attempt asks for more memory and time, and the last for the whole limits
cores: 1 # for each submission, so that the jobs of a group run one after another
group-components: # short jobs in one submission
  instances: 40
  solves: 20
  certificates: 10
latency-wait: 60 # seconds for a file to show on a shared file system
# Times can be compared only on one kind of processor:
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition
