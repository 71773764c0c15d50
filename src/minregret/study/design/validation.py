"""Check the config against its schema, and say in one sentence what is wrong."""

import math
from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from minregret import registry
from minregret.errors import InputError
from minregret.settings import Setting, check
from minregret.study.design.own_algorithms import check_own_algorithms, variant_owners
from minregret.study.design.runs import for_family
from minregret.study.design.schema import Study, UnknownKey, hint


def validated(config: Mapping[str, Any]) -> dict[str, Any]:
    """The config with each value in the type that the schema asks for."""
    _check_added(config.get("algorithms"))
    # --config gives null as text.
    given = {k: None if v in ("null", "None") else v for k, v in _plain(config).items()}
    names = _names_in(given)
    try:
        study = Study.model_validate(given, context=names)
    except ValidationError as error:
        raise InputError(_explain(error.errors()[0])) from None
    typed = dict.fromkeys([*given, "baselines"]) | _plain(
        study.model_dump(exclude_none=True), is_checked=True
    )
    folded = [name.lower() for name in names["families"]]
    if taken := [name for name in study.own_families if folded.count(name.lower()) > 1]:
        raise InputError(f"own_families: the name {taken[-1]!r} is taken")
    check_own_algorithms(typed["own_algorithms"])
    choices = [*names["algorithms"], *variant_owners(typed["own_algorithms"])]
    for name, comparison in study.comparisons.items():
        for each in () if study.baselines else comparison.algorithms:
            _require_among(f"comparisons.{name}.algorithms", each, choices)
    scales = typed["scales"].values()
    variations = [v for each in scales for v in each.get("variations", {}).values()]
    for place in (typed, *scales, *(v.get("settings", {}) for v in variations)):
        _read_settings(place, names["families"])
    return typed


def _names_in(config: Mapping[str, Any]) -> dict[str, list[str]]:
    """The names that one part of the config may use for another."""

    def keys(name: str) -> list[str]:
        return list(config[name]) if isinstance(config.get(name), dict) else []

    algorithms = [*registry.algorithms(), *keys("own_algorithms")]
    families = [*registry.FAMILIES, *keys("own_families")]
    return {"families": families, "algorithms": algorithms, "scales": keys("scales")}


def _check_added(names: Any) -> None:
    """Import the user's modules first, so that a broken one is blamed and not its settings."""
    for name in registry.added_modules():
        if name in (names if isinstance(names, list) else [names]):
            registry.find(name, next(iter(registry.KINDS)))


def _read_settings(config: dict[str, Any], families: list[str]) -> None:
    """Parse the algorithms' settings in place, and check them for each family.

    Null leaves a setting to the scale, and then to its default. A mapping gives it by family.
    """
    settings = [registry.SETTINGS[name] for name in config if name in registry.SETTINGS]
    for setting in settings:
        config[setting.name] = value = _setting_value(setting, config[setting.name])
        for name in value if isinstance(value, dict) else ():
            _require_among(setting.name, name, families)
    for family in families:
        values = {each: for_family(config[each.name], family) for each in settings}
        check({each: value for each, value in values.items() if value is not None})


def _setting_value(setting: Setting, value: Any) -> Any:
    if isinstance(value, dict):
        return {family: _setting_value(setting, each) for family, each in value.items()}
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        value = ",".join(value) or value
    if not isinstance(value, str):
        return value
    parsed = None if value in ("null", "None") else setting.parse(value)
    return _plain(parsed, is_checked=True)


def _require_among(place: str, name: str, known: list[str]) -> None:
    if name not in known:
        raise InputError(f"{place}: there is no {name!r}: {hint(name, known)}")


def _plain(value: Any, is_checked: bool = False) -> Any:
    """Keys, NaN and dates become text. Once the types are checked, 20.0 and 20 are one setting."""
    if isinstance(value, Mapping):
        return {str(key): _plain(item, is_checked) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item, is_checked) for item in value]
    if isinstance(value, float) and math.isfinite(value):
        return int(value) if is_checked and value.is_integer() else value
    return value if value is None or isinstance(value, int | str) else str(value)


def _explain(error: Mapping[str, Any]) -> str:
    parts = [part for part in error["loc"] if isinstance(part, str)]
    place = ".".join(parts[:-2] if parts[-1:] == ["[key]"] else parts)
    context, value = error.get("ctx", {}), error["input"]
    if isinstance(cause := context.get("error"), UnknownKey):
        return f"unknown key {'.'.join([*parts, cause.args[0]])!r}: {cause.args[1]}"
    if error["type"] == "missing":
        return f"the key {place!r} is missing"
    if error["type"] == "model_type":
        return f"{place}: {value!r} should be lines of the form `key: value`"
    return f"{place}: {cause or f'{value!r} ' + error['msg'].partition(' ')[2]}"
