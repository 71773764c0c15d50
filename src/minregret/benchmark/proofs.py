"""Time the writing and the checking of proofs against plain solves."""

import argparse
import statistics
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

import minregret
from minregret.benchmark import series, suite
from minregret.benchmark.summary import markdown
from minregret.benchmark.trials import Trial
from minregret.core.problem import Problem
from minregret.errors import SolverError
from minregret.inputs.files.instance import Instance
from minregret.kinds.program.scenario.kernels import load_kernels
from minregret.result import Status, Timing
from minregret.study.store.measuring import as_record

NAME = "exact --proof"


def run_proved(name: str, problem: Problem, time_limit: float) -> Trial:
    """An optimum's proof is checked. The record then has the phase `verify`."""
    with TemporaryDirectory() as folder:
        proof, began = Path(folder) / "proof", time.monotonic()
        result = minregret.solve(problem, time_limit=time_limit, proof=proof)
        result = replace(result, seconds=time.monotonic() - began)  # with the joining of its parts
        if result.status is Status.OPTIMAL:
            before = time.process_time()
            found = minregret.verify(problem, proof)
            if not found.lower_bound == found.regret == result.regret:
                raise SolverError(f"{name}: the proof shows other bounds than the result")
            checking = Timing(found.seconds, time.process_time() - before)
            counters = {**result.counters, "proof_bytes": proof.stat().st_size}
            result = replace(result, phases={"verify": checking}, counters=counters)
    task = {"label": NAME, "algorithm": "exact", "time_limit": time_limit}
    return Trial.of(name, as_record(task, problem, result, Instance(problem).checksum))


@dataclass(frozen=True)
class Check:
    timing: Timing
    megabytes: float  # of the proof


def checking_of(trial: Trial) -> Check | None:
    """None unless the trial's optimum was verified."""
    record = trial.record
    if record is None or "verify" not in record.phases:
        return None
    return Check(Timing(**record.phases["verify"]), record.counters["proof_bytes"] / 1e6)


def table(trials: Sequence[Trial]) -> str:
    plain = {trial.instance: trial.seconds for trial in trials if trial.solver != NAME}
    formats = defaultdict(list)
    for trial in (each for each in trials if each.solver == NAME):
        formats[trial.instance.partition("/")[0]].append(trial)
    rows = []
    for name, group in formats.items():
        found = [(it, check, plain[it.instance]) for it in group if (check := checking_of(it))]
        rows.append([f"`{name}`", f"{len(found)} of {len(group)}", *_costs(found)])
    header = ["Format", "Optima verified", "Solving", "Checking", "Median MB", "Largest MB"]
    return markdown(header, rows)


def _costs(found: Sequence[tuple[Trial, Check, float]]) -> list[str]:
    """Each comes with the plain solve's seconds, of which the times are multiples."""
    if not found:
        return ["-"] * 4
    solving = statistics.geometric_mean(trial.seconds / plain for trial, _, plain in found)
    checking = statistics.geometric_mean(check.timing.seconds / plain for _, check, plain in found)
    sizes = [check.megabytes for _, check, _ in found]
    return [f"{each:.2f}" for each in (solving, checking, statistics.median(sizes), max(sizes))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="of the public instances. It takes the race's")
    parser.add_argument("--match", nargs="+", default=[], metavar="PATTERN", help="such as 'kp/*'")
    parser.add_argument("--time-limit", type=float, default=30)
    parser.add_argument("--log", type=Path, help="keep each run here, and skip those that it holds")
    arguments = parser.parse_args()
    load_kernels()

    def problems() -> Iterator[tuple[str, Problem]]:
        for instance in suite.instances(arguments.folder, "race", arguments.match):
            yield instance.name, instance.read()

    solvers: dict[str, series.Solver] = {"exact": series.exact, NAME: run_proved}
    series.run(problems(), lambda problem: solvers, table, arguments)


if __name__ == "__main__":
    main()
