"""`--set NAME=VALUE`: an algorithm's settings, each read as the type of its default."""

import argparse
from collections.abc import Sequence
from typing import Any

from minregret import registry
from minregret.errors import InputError


def add_settings(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--set",
        type=_assignment,
        action="append",
        default=[],
        dest="settings",
        metavar="NAME=VALUE",
        help="an algorithm's setting, such as sba_gamma=0.1; may be repeated",
    )


def settings_for(
    algorithms: Sequence[str], kind: str, assignments: Sequence[tuple[str, str]]
) -> dict[str, dict[str, Any]]:
    """For each algorithm, the settings that it reads. One that none of them reads is an error."""
    known = {
        algorithm: {each.name: each for each in registry.entry_of(algorithm, kind).settings}
        for algorithm in algorithms
    }
    settings: dict[str, dict[str, Any]] = {algorithm: {} for algorithm in algorithms}
    for name, text in assignments:
        readers = [algorithm for algorithm in algorithms if name in known[algorithm]]
        if not readers:
            choices = sorted(set().union(*known.values()))
            raise InputError(
                f"{name!r} is not a setting of {' or '.join(algorithms)}: "
                + (f"choose from {', '.join(choices)}" if choices else "there are none")
            )
        for algorithm in readers:
            settings[algorithm][name] = known[algorithm][name].parse(text)
    return settings


def _assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"must be NAME=VALUE, not {text!r}")
    return name.strip().replace("-", "_"), value.strip()
