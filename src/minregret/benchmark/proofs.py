"""Time the writing and the checking of proofs against plain solves."""

import argparse
import statistics
import time
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

import minregret
from minregret.benchmark import suite
from minregret.benchmark.grid import problem_of
from minregret.benchmark.trials import Trial
from minregret.core.problem import Problem
from minregret.errors import SolverError
from minregret.inputs.files.instance import Instance
from minregret.kinds.program.scenario.kernels import load_kernels
from minregret.result import Status, Timing
from minregret.study.design.config import load_config
from minregret.study.design.grid import recipes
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
    return Trial.of(name, as_record(task, result, Instance(problem).checksum))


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


@dataclass(frozen=True)
class Costs:
    plain: float
    writing: float
    checking: float
    megabytes: float


def measure(name: str, problem: Problem, time_limit: float) -> Costs | None:
    """None unless the optimum is verified."""
    plain = minregret.solve(problem, time_limit=time_limit)
    proved = run_proved(name, problem, time_limit)
    if (checked := checking_of(proved)) is None:
        print(f"{name}: {proved.lower_bound} to {proved.regret}, and plainly {plain.status}")
        return None
    costs = Costs(plain.seconds, proved.seconds, checked.timing.seconds, checked.megabytes)
    print(f"{name}:", ", ".join(f"{key} {value:.3f}" for key, value in asdict(costs).items()))
    return costs


def summary(group: str, measured: list[Costs | None]) -> str:
    found = [costs for costs in measured if costs]
    line = f"{group}: {len(found)} of {len(measured)} verified"
    if not found:
        return line
    writing = statistics.geometric_mean(costs.writing / costs.plain for costs in found)
    checking = statistics.geometric_mean(costs.checking / costs.plain for costs in found)
    sizes = [costs.megabytes for costs in found]
    return (
        f"{line}; writing takes {writing:.2f} and checking {checking:.2f} times the plain solve; "
        f"median {statistics.median(sizes):.2f} MB, largest {max(sizes):.1f} MB"
    )


def _problems(arguments: argparse.Namespace) -> Iterator[tuple[str, str, Problem]]:
    if arguments.public:
        for instance in suite.instances(arguments.public, "race", arguments.match):
            yield instance.format, instance.name, instance.read()
    for recipe in recipes(load_config({"scale": "thesis"})) if arguments.orlib_dir else ():
        if recipe.download:
            yield "orlib", recipe.name, problem_of(recipe, arguments.orlib_dir)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--public", type=Path, metavar="FOLDER", help="take its race instances")
    parser.add_argument("--match", nargs="+", default=[], metavar="PATTERN", help="such as 'kp/*'")
    parser.add_argument("--orlib-dir", type=Path, help="take the thesis's 75 instances")
    parser.add_argument("--time-limit", type=float, default=120)
    arguments, groups = parser.parse_args(), dict[str, list[Costs | None]]()
    load_kernels()
    for group, name, problem in _problems(arguments):
        groups.setdefault(group, []).append(measure(name, problem, arguments.time_limit))
    groups["all"] = [costs for measured in groups.values() for costs in measured]
    print(*(summary(*group) for group in groups.items()), sep="\n")


if __name__ == "__main__":
    main()
