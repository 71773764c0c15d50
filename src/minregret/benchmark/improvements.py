"""The list of open instances whose published bounds were narrowed."""

import csv
import io
import shlex
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from minregret.benchmark.proofs import Check
from minregret.benchmark.suite import Instance
from minregret.benchmark.summary import markdown
from minregret.benchmark.trials import Trial
from minregret.core.limits import Deadline
from minregret.solvers.model import Ending
from minregret.solvers.scip import Scip
from minregret.uncertainty.intervals import induced_scenario

RECHECK_SECONDS = 600
HEADER = (
    *("instance", "published_lower_bound", "published_upper_bound", "lower_bound", "regret"),
    *("regret_by_scip", "seconds", "solution"),
)
PROOF_HEADER = ("state", "proof_megabytes", "check_seconds", "command")


def regret_by_scip(instance: Instance, solution: list[int]) -> float | None:
    """From the file and the solution alone. None if it is infeasible, or SCIP does not finish."""
    problem = instance.read()
    x = problem.vector(solution)
    costs, deadline = induced_scenario(problem, x), Deadline.after(RECHECK_SECONDS)
    outcome = Scip(replace(problem.model, cost=costs), Deadline()).solve(deadline)
    if problem.violation(x) or outcome.ending is not Ending.OPTIMAL or outcome.values is None:
        return None
    return float(costs[x].sum() - costs[outcome.values > 0.5].sum())


def as_csv(
    improved: Iterable[tuple[Instance, Trial]],
    checks: Mapping[Instance, Check | None] | None = None,
) -> str:
    """With the `checks` of proofs, SCIP sees only the new best regrets that have none."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(HEADER if checks is None else HEADER + PROOF_HEADER)
    for instance, trial in improved:
        solution, check = trial.solution or [], (checks or {}).get(instance)
        is_news = not check and trial.regret is not None and trial.regret < instance.upper_bound
        numbers = [instance.lower_bound, instance.upper_bound, trial.lower_bound, trial.regret]
        numbers.append(regret_by_scip(instance, solution) if checks is None or is_news else None)
        numbers.append(round(trial.seconds, 1))
        cells = ["" if number is None else f"{number:.15g}" for number in numbers]
        proof = [] if checks is None else _proof_cells(instance, trial, check)
        writer.writerow([instance.name, *cells, " ".join(map(str, solution)), *proof])
    return text.getvalue()


def _proof_cells(instance: Instance, trial: Trial, check: Check | None) -> list[str]:
    if check is None:
        return ["open" if trial.gap else "closed, not verified", "", "", ""]
    command = ["minregret", "solve", instance.name, "--format", instance.format]
    command += ["--proof", f"{instance.path.name}.proof"]
    figures = f"{check.megabytes:.1f}", f"{check.timing.seconds:.1f}"
    return ["closed, verified", *figures, shlex.join(command)]


def table(path: Path) -> str:
    """From the list that a campaign wrote."""
    with path.open(encoding="utf-8", newline="") as stream:
        rows = list(csv.DictReader(stream))
    verified = [row for row in rows if row["state"] == "closed, verified"]

    def count(chosen: list[dict[str, str]], above: str, below: str) -> str:
        return str(sum(float(row[above]) > float(row[below]) for row in chosen))

    unverified = sum(row["state"] == "closed, not verified" for row in rows)
    still_open = [row for row in rows if row["state"] == "open"]
    figures = {
        "Closed, with a verified proof": str(len(verified)),
        "Of those, above the published upper bound": count(
            verified, "regret", "published_upper_bound"
        ),
        "Closed by the solver, but with no proof written in time": str(unverified),
        "Still open, with a higher lower bound that has no proof": count(
            still_open, "lower_bound", "published_lower_bound"
        ),
    }
    return markdown(["Open instances", "Figure"], figures.items())
