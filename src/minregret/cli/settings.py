"""`--set NAME=VALUE`: an algorithm's settings, each read as the type of its default."""

import argparse
from collections.abc import Sequence
from typing import Any

from minregret import catalogue
from minregret.errors import InputError

_TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_EXPECTED = {bool: "true or false", int: "a whole number", float: "a number"}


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
    known = {algorithm: catalogue.settings_of(algorithm, kind) for algorithm in algorithms}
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
            defaults = catalogue.load(algorithm, kind).__kwdefaults__ or {}
            settings[algorithm][name] = _value(name, text, defaults.get(name))
    return settings


def _assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"must be NAME=VALUE, not {text!r}")
    return name.strip().replace("-", "_"), value.strip()


def _value(name: str, text: str, default: Any) -> Any:
    if isinstance(default, list | tuple):
        example = default[0] if default else None
        return [_value(name, item.strip(), example) for item in text.strip("[]").split(",")]
    for reading in (int, float) if default is None else (type(default),):
        try:
            return _TRUTHS[text.lower()] if reading is bool else reading(text)
        except (KeyError, ValueError):
            if default is not None:
                expected = _EXPECTED.get(reading, reading.__name__)
                raise InputError(f"{name} needs {expected}, not {text!r}") from None
    return text
