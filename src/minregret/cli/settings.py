"""`--set NAME=VALUE`: an algorithm's settings, each read as the type of its default."""

import argparse
from collections.abc import Sequence
from itertools import product
from typing import Any

from minregret import registry
from minregret.errors import InputError
from minregret.settings import Setting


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
    known = {algorithm: _readable(algorithm, kind, assignments) for algorithm in algorithms}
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


def variants_of(
    algorithms: Sequence[str], kind: str, assignments: Sequence[tuple[str, str]]
) -> list[tuple[str, str, dict[str, Any]]]:
    """A title, an algorithm and its settings, for each combination of the values given."""
    values = {
        name: dict.fromkeys(v for n, v in assignments if n == name) for name, _ in assignments
    }
    cases = [list(zip(values, texts, strict=True)) for texts in product(*values.values())]
    variants = {}
    for algorithm, case in product(algorithms, cases):
        settings = settings_for(algorithms, kind, case)[algorithm]
        swept = [f"{n}={text}" for n, text in case if n in settings and len(values[n]) > 1]
        variants[" ".join([algorithm, *swept])] = algorithm, settings
    return [(title, *variant) for title, variant in variants.items()]


def algorithm_name(text: str) -> str:
    return text if registry.is_reference(text) else text.lower()


def _readable(algorithm: str, kind: str, given: Sequence[tuple[str, str]]) -> dict[str, Setting]:
    """A user's function gets the text, and its own defaults tell the type."""
    if not registry.is_reference(algorithm):
        return {each.name: each for each in registry.entry_of(algorithm, kind).settings}
    from minregret.runtime.user_functions import takes

    return {name: Setting(name, "") for name, _ in given if takes(algorithm, name)}


def _assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"must be NAME=VALUE, not {text!r}")
    return name.strip().replace("-", "_"), value.strip()
