"""What a job asks of the scheduler. These are estimates, and no result depends on them."""

import math
from dataclasses import dataclass
from functools import cache

from minregret.runtime.watchdog import usable_memory_mb
from minregret.study.design.grid import Recipe
from minregret.study.design.runs import setting_in
from minregret.study.design.variations import varied_config
from minregret.study.store.plan import Plan

# Running times relative to one another. An algorithm that is not listed counts as an exact one.
EFFORT = {"am": 1, "au": 1, "amu": 2, "sba": 10, "fo-sba": 30, "fo-lr": 30, "fo-lr-full": 50}
EXACT_EFFORT = 1000
WITHOUT_MODEL = ("am", "au", "amu", "sba")

BASE_MB = 800  # Python with the solvers loaded, twice: the solve and its watchdog
LAST_ATTEMPT = 4  # profiles/slurm retries three times
START_MINUTES = 5
SHORT_LIMIT = 30  # seconds: any job with such a limit is short
SHORT_MINUTES = 1  # what a short job first asks for, as one of a group


@dataclass(frozen=True)
class Rates:
    """For each of a recipe's cells."""

    effort: float
    short_effort: float  # the most, over all cells, of a solve that usually takes a few seconds
    scenario_mb: float  # to solve one scenario at a time
    model_mb: float
    literal_mb: float  # without `tree_reductions`


def _rates(recipe: Recipe) -> Rates:
    if recipe.family.is_tree:
        return Rates(0.01, 1e7, scenario_mb=0, model_mb=0.001, literal_mb=0.008)
    return Rates(1, 5e5, scenario_mb=0.01, model_mb=0.01, literal_mb=0.01)


@dataclass(frozen=True)
class Cost:
    """Of one job. On a cluster, short jobs share a submission."""

    megabytes: float = BASE_MB
    most_megabytes: float = math.inf
    seconds: float = 300  # its limit
    is_short: bool = True

    def memory_mb(self, attempt: int) -> int:
        if attempt >= LAST_ATTEMPT and self.most_megabytes < math.inf:
            # Room to reach the limit and report it, before the cluster kills the job.
            return math.ceil(self.most_megabytes + BASE_MB)
        return math.ceil(min(self.most_megabytes, self.megabytes * attempt))

    def memory_percent(self, attempt: int) -> int:
        """Of what this machine can give to its jobs. profiles/default allows 100 in all."""
        return min(100, math.floor(100 * self.memory_mb(attempt) / _usable_mb()))

    def minutes(self, attempt: int) -> int:
        """A group asks for the sum of its jobs' times, so a short job first asks for little."""
        whole = math.ceil(1.1 * self.seconds / 60) + START_MINUTES
        if self.is_short and attempt < LAST_ATTEMPT:
            return min(whole, SHORT_MINUTES * 3 ** (attempt - 1))
        return whole


def effort(recipe: Recipe, algorithm: str) -> float:
    return _rates(recipe).effort * recipe.cells * EFFORT.get(algorithm, EXACT_EFFORT)


def priority(plan: Plan, recipe: Recipe, algorithm: str) -> float:
    """Cheap solves go first. A `staged` scale goes round by round, and instance by instance."""
    if plan.config.get("staged"):
        return -_places(plan)[recipe.key]
    return -effort(recipe, algorithm)


@cache
def _places(plan: Plan) -> dict[str, int]:
    """A variation follows the instance that it repeats."""

    def order(recipe: Recipe) -> tuple[int, float, str, str]:
        name = recipe.name.removesuffix(f".{recipe.variation}")
        return recipe.round, effort(recipe, "exact"), name, recipe.variation

    return {each.key: n for n, each in enumerate(sorted(plan.recipes.values(), key=order), 1)}


def of_solve(plan: Plan, recipe: Recipe, algorithm: str) -> Cost:
    rates, seconds = _rates(recipe), plan.time_limit(recipe, algorithm)
    is_reduced = setting_in(
        varied_config(plan.config, recipe.variation), "tree_reductions", recipe.family
    )
    per_cell = rates.model_mb if is_reduced else rates.literal_mb
    if algorithm in WITHOUT_MODEL:
        per_cell = rates.scenario_mb
    is_short = seconds <= SHORT_LIMIT or effort(recipe, algorithm) <= rates.short_effort
    megabytes = BASE_MB + per_cell * recipe.cells
    return Cost(megabytes, plan.config["memory_limit_mb"], seconds, is_short)


def of_certify(plan: Plan, recipe: Recipe) -> Cost:
    """Like AM, it solves one scenario at a time."""
    task, am = plan.certify(recipe).settings, of_solve(plan, recipe, "am")
    each = task["time_limit"] + task.get("worst_case_time_limit", 0)
    is_short = effort(recipe, "sba") <= _rates(recipe).short_effort
    return Cost(am.megabytes, am.most_megabytes, each * len(plan.algorithms(recipe)), is_short)


_usable_mb = cache(usable_memory_mb)
