"""Fills this package's templates. HTML escapes every value, and Markdown those marked `text`."""

import base64
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined, select_autoescape
from markupsafe import Markup, escape

from minregret.errors import InputError
from minregret.study.analysis.claims.principles import NOT_INDEPENDENT, OUTCOME_RULES, PRINCIPLES
from minregret.study.analysis.claims.seen import listed
from minregret.study.analysis.claims.statements import CLAIMS
from minregret.study.design.families import Family
from minregret.study.tables.model import Table
from minregret.study.tables.plain import escape_markdown, to_markdown

FOLDER = Path(__file__).parent
DEPARTURES = (FOLDER / "departures.yaml").read_text(encoding="utf-8")
TOPICS = list(yaml.safe_load(DEPARTURES.replace("{not_independent}", NOT_INDEPENDENT)).values())


@dataclass(frozen=True)
class Chapter:
    """What a page shows of one family."""

    family: Family
    tables: list[Table]
    pictures: dict[Path, str]  # the caption of each
    finding: str = ""


def render(template: str, **values: Any) -> str:
    environment = Environment(
        loader=FileSystemLoader(FOLDER),
        autoescape=select_autoescape(["html.jinja"]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"code": _code, "subscripts": _subscripts, "encoded": _encoded}
    environment.filters |= {"text": escape_markdown, "table": to_markdown, "listed": listed}
    return environment.get_template(template).render(
        claims=CLAIMS,
        principles=PRINCIPLES,
        outcome_rules=OUTCOME_RULES,
        not_independent=NOT_INDEPENDENT,
        topics=TOPICS,
        **values,
    )


def _code(text: str) -> Markup:
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def _subscripts(text: str) -> Markup:
    return Markup(re.sub(r"\bt_([pst])\b", r"t<sub>\1</sub>", str(escape(text))))


def _encoded(path: Path) -> str:
    try:
        return base64.b64encode(path.read_bytes()).decode()
    except OSError as error:
        raise InputError(f"cannot read a figure of the report: {error.strerror}", path) from None
