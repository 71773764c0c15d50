"""Run one algorithm as the thesis scale does, and count the proofs in each row of instances."""

import argparse
import re
import statistics
import sys
from collections import defaultdict
from fnmatch import fnmatchcase
from pathlib import Path

from minregret.benchmark.trials import Log, Trial, run_ours
from minregret.errors import InputError
from minregret.result import Status
from minregret.study.design.config import load_config
from minregret.study.design.grid import recipes
from minregret.study.design.interval_rules import INTERVAL_RULES
from minregret.study.design.runs import settings_in
from minregret.study.store.building import build


def trials(arguments: argparse.Namespace) -> list[Trial]:
    log, limit, done = Log(arguments.log), arguments.time_limit, []
    algorithm = getattr(arguments, "algorithm", "exact")
    config = load_config({"scale": "thesis", "interval_rule": getattr(arguments, "rule", None)})
    for recipe in recipes(config):
        if not any(fnmatchcase(recipe.name, pattern) for pattern in arguments.patterns):
            continue
        if recipe.download and not arguments.orlib_dir:
            raise InputError(f"{recipe.name} needs --orlib-dir")
        source = arguments.orlib_dir / f"{recipe.download}.txt" if recipe.download else None
        instance = build(recipe.builder, recipe.task, source)
        trial = log.get(recipe.name, algorithm, limit)
        if trial is None or not _is_about(trial, instance.checksum, config["interval_rule"]):
            limits = limit, arguments.memory_limit
            settings = settings_in(config, algorithm, recipe.family)
            trial = log.add(run_ours(recipe.name, instance.problem, algorithm, *limits, settings))
        done.append(trial)
    return done


def _is_about(trial: Trial, checksum: str, rule: str) -> bool:
    """A name does not tell the rule. Lines without a record are from before there was a choice."""
    return trial.record.instance_checksum == checksum if trial.record else rule == "integer"


def _has_ended(trial: Trial) -> bool:
    if trial.record is None:
        return trial.solved
    return trial.record.status not in (Status.TIME_LIMIT, Status.MEMORY_LIMIT)


def summary(name: str, group: list[Trial]) -> str:
    seconds = [trial.seconds for trial in group]
    return (
        f"{name}: {sum(trial.solved for trial in group)} of {len(group)} proven, "
        f"{sum(map(_has_ended, group))} ended by themselves, "
        f"mean {statistics.mean(seconds):.1f} s, longest {max(seconds):.1f} s, "
        f"widest gap {max(trial.gap for trial in group):.1%}, "
        f"most memory {max(trial.peak_memory_mb or 0 for trial in group):.0f} MB"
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
    done, rows = trials(parser.parse_args()), defaultdict(list)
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
