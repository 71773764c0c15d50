# How the Snakemake workflow catalog presents this workflow's usage.
usage:
  mandatory-flags:
    desc: The default scale takes days. The scale `quick` gives every table in minutes.
    flags: --config scale=quick
  software-stack-deployment:
    conda: true
    apptainer: false
    apptainer+conda: false
  report: true
