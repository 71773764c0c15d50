# Snakemake reads this profile by itself.
keep-going: true # one crashed job stops no other
rerun-incomplete: true # after a kill, redo the jobs that were running
show-failed-logs: true
scheduler: greedy # the default one solves an integer program before each job
max-checksum-file-size: 1000000000 # judge a touched instance by its content, however large
resources:
  memory_percent: 100 # the jobs share this machine's memory; --resources mem_mb=N replaces this
