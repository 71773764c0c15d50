"""One module a job, each with `run(task, *paths)`. A rule calls nothing else."""
