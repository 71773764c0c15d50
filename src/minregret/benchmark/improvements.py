"""The list of open instances whose published bounds were narrowed."""

import csv
import io
from collections.abc import Iterable
from dataclasses import replace

from minregret.benchmark.suite import Instance
from minregret.benchmark.trials import Trial
from minregret.limits import Deadline
from minregret.solvers.model import Ending
from minregret.solvers.scip import Scip

RECHECK_SECONDS = 600
HEADER = (
    *("instance", "published_lower_bound", "published_upper_bound", "lower_bound", "regret"),
    *("regret_by_scip", "seconds", "solution"),
)


def regret_by_scip(instance: Instance, solution: list[int]) -> float | None:
    """From the file and the solution alone. None if it is infeasible, or SCIP does not finish."""
    problem = instance.read()
    x = problem.vector(solution)
    costs, deadline = problem.induced_scenario(x), Deadline.after(RECHECK_SECONDS)
    outcome = Scip(replace(problem.model, cost=costs), Deadline()).solve(deadline)
    if problem.violation(x) or outcome.ending is not Ending.OPTIMAL or outcome.values is None:
        return None
    return float(costs[x].sum() - costs[outcome.values > 0.5].sum())


def as_csv(improved: Iterable[tuple[Instance, Trial]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(HEADER)
    for instance, trial in improved:
        solution = trial.solution or []
        numbers = [instance.lower_bound, instance.upper_bound, trial.lower_bound, trial.regret]
        numbers += [regret_by_scip(instance, solution), round(trial.seconds, 1)]
        cells = ["" if number is None else f"{number:.15g}" for number in numbers]
        writer.writerow([instance.name, *cells, " ".join(map(str, solution))])
    return text.getvalue()
