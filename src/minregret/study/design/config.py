"""From config/config.yaml and the command line to the checked settings of one scale."""

import json
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from minregret import registry
from minregret.errors import InputError
from minregret.inputs.files.text import read_text
from minregret.study.design.own_families import settle
from minregret.study.design.sources import CONFIG_FILE
from minregret.study.design.validation import validated

Config = Mapping[str, Any]

ORLIB_VARIABLE = "MINREGRET_ORLIB_DIR"


def load_config(overrides: Config, path: Path = CONFIG_FILE) -> dict[str, Any]:
    """The config without `scales`, and with the chosen scale's keys at the top level."""
    config = validated(_merged(_read_yaml(path), _trimmed(overrides)))
    scale = config.pop("scales")[config["scale"]]
    if config.get("time_limit") is not None:
        scale.pop("family_time_limits", None)
        scale.pop("algorithm_time_limits", None)
        for variation in scale.get("variations", {}).values():
            variation.pop("time_limit", None)
    if (without := scale.pop("without", ())) and "algorithms" not in overrides:
        config["algorithms"] = [name for name in config["algorithms"] if name not in without]
    config |= {key: value for key, value in scale.items() if config.get(key) is None}
    config["interval_rule"] = config.get("interval_rule") or "integer"
    for name, setting in registry.SETTINGS.items():
        if config.get(name) is None:
            config[name] = json.loads(json.dumps(setting.default))  # as a record would hold it
    config["orlib_dir"] = config["orlib_dir"] or os.environ.get(ORLIB_VARIABLE) or None
    for name, entry in config["own_families"].items():
        settle(name, entry)
    compared = [name for each in config["comparisons"].values() for name in each["families"]]
    chosen = [*config["families"], *config["own_families"]]
    if added := [name for name in dict.fromkeys(compared) if name not in chosen]:
        config |= {"families": [*config["families"], *added], "only_compared": added}
    return config


def idle_scale_warnings(overrides: Config, scale: str) -> list[str]:
    """A warning for each scale that the overrides change, but that is not the one being run."""
    return [
        f"WARNING: the config changes scales.{name}, which has no effect, because the scale being "
        f"run is {scale}. To run {name}, add `scale: {name}`."
        for name in _trimmed(overrides).get("scales") or ()
        if str(name) != scale
    ]


def _trimmed(value: Any) -> Any:
    """Strip the keys, since Snakemake leaves no-break spaces on those of --config and its file."""
    if not isinstance(value, Mapping):
        return value
    return {k.strip() if isinstance(k, str) else k: _trimmed(v) for k, v in value.items()}


def _merged(base: Any, overrides: Any) -> Any:
    """Mappings merge key by key, as in Snakemake. Scales that share an anchor stay apart."""
    if not (isinstance(base, Mapping) and isinstance(overrides, Mapping)):
        return overrides
    return {**base, **{key: _merged(base.get(key), value) for key, value in overrides.items()}}


class _Loader(yaml.SafeLoader):
    """Refuses a repeated key, where YAML would keep the last value without a word."""

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        node = super().compose_mapping_node(anchor)
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                problem = f"the key {key.value!r} is given twice"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(str(key.value))
        return node


def _read_yaml(path: Path) -> dict[str, Any]:
    try:
        document = yaml.load(_with_plain_spaces(read_text(path, "utf-8")), _Loader)
    except InputError as error:  # YAML knows no code pages
        raise InputError(error.cause.partition(", or give --")[0], path, error.line) from None
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        raise InputError(f"not valid YAML: {error.problem}", path, line) from None
    except (yaml.YAMLError, ValueError) as error:
        raise InputError(f"not valid YAML: {error}", path) from None
    if not isinstance(document, dict):
        raise InputError("expected lines of the form `key: value`", path)
    return document


def _with_plain_spaces(text: str) -> str:
    """Pasted text has no-break spaces, which YAML takes for letters. Those within words stay."""
    odd = "[\u00a0\u2007\u202f]"
    beside = rf"(?:^|(?<=[\s:,\[{{-])){odd}+|{odd}+(?=$|[\s:,\]}}#])"
    return re.sub(beside, lambda spaces: " " * len(spaces[0]), text, flags=re.MULTILINE)
