"""Spend a budget of CPU time on the open public instances, the most promising first.

Every instance gets a short run, and those with the narrowest gaps a longer one. The rest of the
budget goes to long runs, in the order in which the first two suggest that they will close. Each
closure is then proved and verified, if that ends within a few times the closure's own time.
"""

import argparse
import math
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from dataclasses import replace
from multiprocessing import get_context
from pathlib import Path

from minregret.benchmark import improvements, proofs, suite, summary
from minregret.benchmark.suite import Instance
from minregret.benchmark.trials import Log, Trial, run_ours
from minregret.core.files import write_atomically
from minregret.errors import InputError

SHORT, LONGER, LONG = 5.0, 40.0, 500.0  # seconds
LONGER_RUNS = 100
PROOF_LIMITS = {SHORT: 120.0, LONGER: 240.0, LONG: 1000.0}  # by the limit of the closing run
PROOF_COST = 3  # what the budget keeps for a closure's proof and check, in times its own cost

Job = Callable[[Instance, float, list[Trial]], Trial]


def best_of(trials: list[Trial]) -> Trial:
    """The best solution, with the best bound and the time of all the runs."""
    best = min(trials[::-1], key=lambda trial: math.inf if trial.regret is None else trial.regret)
    bound, seconds = max(t.lower_bound for t in trials), sum(t.seconds for t in trials)
    return replace(best, lower_bound=bound, seconds=seconds)


def shortfall(instance: Instance, trials: list[Trial]) -> float:
    """The share by which our bound is below the best regret that anyone has found."""
    ours = best_of(trials)
    return 1 - ours.lower_bound / min(instance.upper_bound, ours.regret or math.inf)


def expected_seconds(instance: Instance, trials: list[Trial]) -> float:
    """A bound rises about linearly with the logarithm of the time."""
    before, now = shortfall(instance, trials[:-1]), shortfall(instance, trials)
    if before <= now:
        return math.inf
    return LONGER * (LONGER / SHORT) ** min(now / (before - now), 100)


class Campaign:
    def __init__(self, instances: list[Instance], log: Log, pool: Executor, cores: int) -> None:
        self.runs: dict[Instance, list[Trial]] = {instance: [] for instance in instances}
        self.proofs: dict[Instance, list[Trial]] = {instance: [] for instance in instances}
        self._log, self._pool, self._cores = log, pool, cores

    def spend(self, cpu_seconds: float) -> None:
        def ranked(runs: int, key: Callable[[Instance, list[Trial]], float]) -> list[Instance]:
            left = [i for i, trials in self.runs.items() if len(trials) == runs and trials[-1].gap]
            return sorted(left, key=lambda instance: key(instance, self.runs[instance]))

        self._solve(list(self.runs), SHORT, cpu_seconds)
        self._solve(ranked(1, shortfall)[:LONGER_RUNS], LONGER, cpu_seconds)
        self._prove()
        self._solve(ranked(2, expected_seconds), LONG, cpu_seconds)
        self._prove()

    @property
    def spent(self) -> float:
        return sum(map(_cpu_seconds, [*self.runs.values(), *self.proofs.values()]))

    def _unproved(self) -> list[Instance]:
        closed = (each for each, trials in self.runs.items() if trials and not trials[-1].gap)
        left = (instance for instance in closed if not self.proofs[instance])
        return sorted(left, key=lambda instance: _cpu_seconds(self.runs[instance]))

    def _solve(self, chosen: list[Instance], limit: float, budget: float) -> None:
        def can_afford() -> bool:
            owed = sum(_cpu_seconds(self.runs[instance]) for instance in self._unproved())
            return self.spent + PROOF_COST * owed < budget

        self._run(self.runs, "exact", _plain, ((each, limit) for each in chosen), can_afford)

    def _prove(self) -> None:
        jobs = [(each, PROOF_LIMITS[self.runs[each][-1].time_limit]) for each in self._unproved()]
        self._run(self.proofs, proofs.NAME, _proved, jobs, lambda: True)

    def _run(
        self,
        history: dict[Instance, list[Trial]],
        solver: str,
        job: Job,
        chosen: Iterable[tuple[Instance, float]],
        can_afford: Callable[[], bool],
    ) -> None:
        running: dict[Future[Trial], Instance] = {}

        def wait_until(most: int) -> None:
            while len(running) > most:
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    history[running.pop(future)].append(self._log.add(future.result()))

        for instance, limit in chosen:
            wait_until(self._cores - 1)
            if known := self._log.get(instance.name, solver, limit, instance.read):
                history[instance].append(known)
            elif can_afford():
                running[self._pool.submit(job, instance, limit, history[instance])] = instance
        wait_until(0)


def _cpu_seconds(trials: list[Trial]) -> float:
    checks = (checked.timing.cpu_seconds for checked in map(proofs.checking_of, trials) if checked)
    return sum(trial.record.cpu_seconds for trial in trials if trial.record) + sum(checks)


def _plain(instance: Instance, limit: float, earlier: list[Trial]) -> Trial:
    """A start whose regret is not proven yet could take all the time."""
    known = earlier[-1].record if earlier else None
    start = known.solution if known and known.regret == known.regret_at_least else None
    return run_ours(instance.name, instance.read(), "exact", limit, start=start)


def _proved(instance: Instance, limit: float, earlier: list[Trial]) -> Trial:
    return proofs.run_proved(instance.name, instance.read(), limit)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", type=Path)
    add("--improved", type=Path, required=True, metavar="CSV", help="where to list the results")
    add("--match", nargs="+", default=[], metavar="PATTERN", help="such as 'kp/*'")
    add("--hours", type=float, default=4, help="of CPU time (default: 4)")
    add("--cores", type=int, default=1)
    add("--log", type=Path, help="keep each run here, and skip those that it holds")
    arguments = parser.parse_args()
    instances = suite.instances(arguments.folder, "open", arguments.match)
    # A solve forks, which is safe only in a process that has started no threads.
    with ProcessPoolExecutor(arguments.cores, get_context("spawn")) as pool:
        campaign = Campaign(instances, Log(arguments.log), pool, arguments.cores)
        campaign.spend(3600 * arguments.hours)
    best = {i: best_of(runs + campaign.proofs[i]) for i, runs in campaign.runs.items() if runs}
    checks = {i: proofs.checking_of(trials[0]) for i, trials in campaign.proofs.items() if trials}
    for instance, trial in best.items():
        if summary.contradicts(trial, instance) or trial.gap < 0:
            how = "with" if checks.get(instance) else "WITHOUT"
            print(f"{instance.name} contradicts a bound, {how} a verified proof")
    improved = [
        (i, trial) for i, trial in best.items() if summary.improves(trial, i) or checks.get(i)
    ]
    write_atomically(arguments.improved, improvements.as_csv(improved, checks))
    print(
        f"In {campaign.spent / 3600:.2f} CPU hours: {len(improved)} of {len(instances)} improved,",
        f"{len(checks)} closed, {sum(map(bool, checks.values()))} verified",
    )


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit(f"error: {error}")
