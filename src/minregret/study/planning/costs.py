"""What a job asks of the scheduler. These are estimates, and no result depends on them."""

import math
from collections.abc import Mapping
from typing import Any

from minregret.study.grid import Recipe

Config = Mapping[str, Any]

# Running times relative to one another. An algorithm that is not listed counts as an exact one.
EFFORT = {"am": 1, "au": 1, "amu": 2, "sba": 10, "fo-sba": 30, "fo-lr": 30, "fo-lr-full": 50}
EXACT_EFFORT = 1000
WITHOUT_MODEL = ("am", "au", "amu", "sba")

BASE_MB = 800  # Python with the solvers loaded, twice: the solve and its watchdog
MB_PER_CELL = {"program": 0.01, "tree": 0.001}
LITERAL_MB_PER_CELL = 0.008  # (5.15)-(5.23) without `tree_reductions`
LAST_ATTEMPT = 4  # profiles/slurm retries three times
START_MINUTES = 5


def priority(recipe: Recipe, algorithm: str) -> float:
    """Below that of every other rule, and the lower the longer the solve is likely to take."""
    size = recipe.cells / 100 if recipe.family.is_tree else recipe.cells
    return -size * EFFORT.get(algorithm, EXACT_EFFORT)


def solve_memory_mb(config: Config, recipe: Recipe, algorithm: str, attempt: int) -> int:
    limit = config["memory_limit_mb"]
    if attempt >= LAST_ATTEMPT:
        # Room to reach the limit and report it, before the cluster kills the job.
        return math.ceil(limit + BASE_MB)
    per_cell = MB_PER_CELL[recipe.kind]
    if recipe.family.is_tree and algorithm in WITHOUT_MODEL:
        per_cell = 0
    elif recipe.family.is_tree and not config["tree_reductions"]:
        per_cell = LITERAL_MB_PER_CELL
    return math.ceil(min(limit, (BASE_MB + per_cell * recipe.cells) * attempt))


def certify_memory_mb(config: Config, recipe: Recipe, attempt: int) -> int:
    """Like AM, it solves one scenario at a time."""
    return solve_memory_mb(config, recipe, "am", attempt)


def minutes(seconds: float) -> int:
    """The run time to declare for work with this limit, which it may overrun by a tenth."""
    return math.ceil(1.1 * seconds / 60) + START_MINUTES
