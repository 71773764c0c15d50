"""Where this package departs from the thesis: departures.yaml, for the templates."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from minregret.study.analysis.claims.principles import NOT_INDEPENDENT


@dataclass(frozen=True)
class Departure:
    place: str
    text: str  # `backticks` mark code
    settings: tuple[str, ...] = ()  # keys of the config file


@dataclass(frozen=True)
class Topic:
    title: str
    introduction: str
    departures: tuple[Departure, ...]


def _topic(entry: dict[str, Any]) -> Topic:
    departures = tuple(
        Departure(each["place"], each["text"], tuple(each.get("settings", ())))
        for each in entry["departures"]
    )
    introduction = entry["introduction"].replace("{not_independent}", NOT_INDEPENDENT)
    return Topic(entry["title"], introduction, departures)


_FILE = yaml.safe_load(Path(__file__).with_suffix(".yaml").read_bytes())
_TOPICS = {name: _topic(entry) for name, entry in _FILE.items()}
TOPICS = tuple(_TOPICS.values())
SETTING, MISPRINTS, TREES, SILENCES, DISAGREEMENTS = (
    _TOPICS[name] for name in ("setting", "misprints", "trees", "silences", "disagreements")
)
