"""Each setting of an algorithm, with its default and the values that it takes.

The library, the command line and the config file all check a value here.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from numbers import Integral, Real
from typing import Any

from minregret.errors import InputError

_TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_TYPE_NAMES = {bool: "true or false", int: "a whole number", float: "a number"}


@dataclass(frozen=True)
class Setting:
    name: str
    default: Any  # its type is the setting's
    expects: str = "anything"
    accepts: Callable[[Any], bool] = lambda value: True
    at_most: "Setting | None" = None
    loaders: tuple[tuple[str, str], ...] = ()  # for a value, what loads its code off the clock

    def parse(self, text: str) -> Any:
        """The value that `text` stands for, on a command line."""
        return _parsed(self.name, text, self.default)


def check(values: Mapping[Setting, Any]) -> None:
    """A setting that is left out has its default."""
    for setting, value in values.items():
        if not setting.accepts(value):
            raise InputError(f"{setting.name} must be {setting.expects}, not {value!r}")
    for setting, value in values.items():
        if (other := setting.at_most) and value > (most := values.get(other, other.default)):
            raise InputError(f"{setting.name} must not be above {other.name}: {value} > {most}")


def _parsed(name: str, text: str, default: Any) -> Any:
    if isinstance(default, list | tuple):
        example = default[0] if default else None
        return [_parsed(name, item.strip(), example) for item in text.strip("[]").split(",")]
    for reading in (int, float) if default is None else (type(default),):
        try:
            return _TRUTHS[text.lower()] if reading is bool else reading(text)
        except (KeyError, ValueError):
            if default is not None:
                expected = _TYPE_NAMES.get(reading, reading.__name__)
                raise InputError(f"{name} needs {expected}, not {text!r}") from None
    return text


def _is(kind: type, value: Any) -> bool:
    return isinstance(value, kind) and not isinstance(value, bool)


def _share(name: str, default: float, least: float = 0, at_most: Setting | None = None) -> Setting:
    expects = "a number from 0 to 1" + f", and at least {least:g}" * (least > 0)
    return Setting(name, default, expects, lambda v: _is(Real, v) and least <= v <= 1, at_most)


def _choice(name: str, default: str, *choices: str) -> Setting:
    expects = f"{', '.join(choices[:-1])} or {choices[-1]}"
    return Setting(name, default, expects, lambda v: isinstance(v, str) and v in choices)


def _are_sizes(value: Any) -> bool:
    sizes = value if isinstance(value, list | tuple) else ()
    return bool(sizes) and all(_is(Integral, size) and size > 0 for size in sizes)


SBA_BETA = _share("sba_beta", 1.0)
SBA_ALPHA = _share("sba_alpha", 0.5, at_most=SBA_BETA)
SBA_GAMMA = _share("sba_gamma", 0.05, least=0.0001)
FO_LR_RELAXATION = _choice("fo_lr_relaxation", "full", "initial", "full")
FO_LR_SHARE = Setting(
    "fo_lr_share", 0.5, "above 0 and at most 1", lambda v: _is(Real, v) and 0 < v <= 1
)
SECOND_STEPS = ("bld", "eb", "bc")
FO_SECOND_STEP = _choice("fo_second_step", "bld", *SECOND_STEPS)
MASTER = replace(
    _choice("master", "scip", "scip", "scip-defaults", "compiled"),
    loaders=(("compiled", "minregret.kinds.program.master.compiled:load_kernels"),),
)
IDS_ITERATIONS = Setting(
    "ids_iterations", 50, "a whole number from 0", lambda v: _is(Integral, v) and v >= 0
)
VND_NEIGHBOURHOODS = Setting(
    "vnd_neighbourhoods", (2, 5, 10, 20), "a list of positive integers", _are_sizes
)
TREE_REDUCTIONS = Setting("tree_reductions", True, "true or false", lambda v: isinstance(v, bool))
