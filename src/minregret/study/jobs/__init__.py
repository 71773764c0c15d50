"""The boundary with Snakemake.

A rule runs one of these modules, through its `run(task, *paths)`. `launch` and what it imports
serve the Snakefile while it plans, and load no solver.
"""
