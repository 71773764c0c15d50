"""Run one algorithm as the thesis scale does, and count the proofs in each row of instances."""

import argparse
import re
import statistics
import sys
from collections import defaultdict
from collections.abc import Iterator
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path

from minregret.benchmark.trials import Log, Trial, run_ours
from minregret.core.problem import Problem
from minregret.errors import InputError
from minregret.result import Status
from minregret.study.design.config import load_config
from minregret.study.design.grid import Recipe, recipes
from minregret.study.design.interval_rules import INTERVAL_RULES
from minregret.study.design.runs import settings_in
from minregret.study.store.building import build


def trials(arguments: argparse.Namespace) -> Iterator[Trial]:
    log, algorithm, limit = Log(arguments.log), arguments.algorithm, arguments.time_limit
    config = load_config({"scale": "thesis", "interval_rule": arguments.rule})
    for recipe in recipes(config):
        if not any(fnmatchcase(recipe.name, pattern) for pattern in arguments.patterns):
            continue
        read = partial(problem_of, recipe, arguments.orlib_dir)
        if not (trial := log.get(recipe.name, algorithm, limit, read)):
            limits = limit, arguments.memory_limit
            settings = settings_in(config, algorithm, recipe.family)
            trial = log.add(run_ours(recipe.name, read(), algorithm, *limits, settings))
        yield trial


def problem_of(recipe: Recipe, orlib_dir: Path | None) -> Problem:
    if recipe.download and not orlib_dir:
        raise InputError(f"{recipe.name} needs --orlib-dir")
    source = orlib_dir / f"{recipe.download}.txt" if orlib_dir and recipe.download else None
    return build(recipe.builder, recipe.task, source).problem


def summary(name: str, group: list[Trial]) -> str:
    seconds, records = [it.seconds for it in group], [it.record for it in group if it.record]
    ended = sum(it.status not in (Status.TIME_LIMIT, Status.MEMORY_LIMIT) for it in records)
    induced = "; trees under the induced objective" * any(r.objective == "induced" for r in records)
    return (
        f"{name}: {sum(trial.solved for trial in group)} of {len(group)} proven, "
        f"{ended} ended by themselves, "
        f"mean {statistics.mean(seconds):.1f} s, longest {max(seconds):.1f} s, "
        f"widest gap {max(trial.gap for trial in group):.1%}, "
        f"most memory {max(it.peak_memory_mb for it in records):.0f} MB{induced}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("patterns", nargs="+", help="instance names, such as 'random-*' or 'scp*'")
    parser.add_argument("--algorithm", default="exact")
    parser.add_argument("--time-limit", type=float, default=120)
    parser.add_argument("--memory-limit", type=float, default=2048, metavar="MB")
    parser.add_argument("--rule", choices=INTERVAL_RULES, help="default: the thesis scale's")
    parser.add_argument("--orlib-dir", type=Path)
    parser.add_argument("--log", type=Path, help="keep each run here, and skip those that it holds")
    done, rows = list(trials(parser.parse_args())), defaultdict(list)
    if not done:
        raise InputError("no instance of the thesis scale has such a name")
    for trial in done:
        rows[re.sub(r"-r\d+$|(?<=^scp\d)\d+", "", trial.instance)].append(trial)
    print(*(summary(*row) for row in [*rows.items(), ("all", done)]), sep="\n")


if __name__ == "__main__":
    try:
        main()
    except (InputError, OSError) as error:
        sys.exit(f"error: {error}")
