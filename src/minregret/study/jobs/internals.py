"""The only code that uses Snakemake's undocumented attributes. None decides what is stale.

pyproject.toml caps Snakemake's version for it, and tests/workflow/test_internals.py tests it.
"""

import math
from typing import Any

DEFAULT_RATE_LIMIT = (100, 1)  # jobs, seconds


def is_main_process(workflow: Any) -> bool:
    """A cluster's job reads the Snakefile again."""
    return workflow.is_main_process


def parallel_jobs(workflow: Any) -> int:
    return workflow.resource_settings.nodes or workflow.resource_settings.cores or 1


def cores(workflow: Any) -> float:
    """What --cores gives to this machine, or on a cluster to one submission."""
    return workflow.resource_settings.cores or math.inf


def forced(workflow: Any) -> list[str] | None:
    """The rules and files of --forcerun and --force, or None for --forceall. From `onstart`."""
    settings = workflow.dag_settings
    named = [*settings.forcerun, *(settings.targets if settings.forcetargets else ())]
    return None if settings.forceall else sorted(map(str, named))


def drop_default_rate_limit(workflow: Any) -> None:
    """Under a rate limit, each finished job leaves Snakemake one more timer that never ends.

    Each goes over all waiting jobs once a second, so a few hundred take a core from the solves.
    No option turns the limit off. One that the user set stays.
    """
    limit = workflow.scheduling_settings.max_jobs_per_timespan
    if limit and (limit.max_jobs, limit.timespan) == DEFAULT_RATE_LIMIT:
        workflow.scheduler.job_rate_limiter = None
