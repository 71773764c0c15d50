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
    """The rules and files of --forcerun and --force, or None for --forceall.

    It is known once the Snakefile has been read.
    """
    settings = workflow.dag_settings
    named = [*settings.forcerun, *(settings.targets if settings.forcetargets else ())]
    return None if settings.forceall else sorted(map(str, named))


def makes(workflow: Any, name: str, path: str) -> bool:
    """Whether there is a rule of this name, as the user's workflow calls it, with that output."""
    return workflow.is_rule(name) and workflow.get_rule(name).is_producer(path)


def is_module(workflow: Any) -> bool:
    return not workflow.modifier.is_main_snakefile()


def take_over_prefix(workflow: Any, folder: str) -> str:
    """The folder as a module's `prefix` or `replace_prefix` moves it. They then move nothing else.

    Jobs find files by the plan and not through Snakemake, so the plan must hold the real paths. And
    the user's own input files must stay where they are.
    """
    modifier = workflow.modifier
    moved = modifier.path_modifier.replace_prefix(f"{folder.rstrip('/')}/")
    modifier.path_modifier = type(modifier.path_modifier)(None, None, workflow)
    return moved.rstrip("/")


def drop_default_rate_limit(workflow: Any) -> None:
    """Under a rate limit, each finished job leaves Snakemake one more timer that never ends.

    Each goes over all waiting jobs once a second, so a few hundred take a core from the solves.
    No option turns the limit off. One that the user set stays.
    """
    limit = workflow.scheduling_settings.max_jobs_per_timespan
    if limit and (limit.max_jobs, limit.timespan) == DEFAULT_RATE_LIMIT:
        workflow.scheduler.job_rate_limiter = None
