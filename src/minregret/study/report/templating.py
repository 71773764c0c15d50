"""Fills this package's templates. HTML escapes every value, and Markdown those marked `text`."""

import re
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, select_autoescape
from markupsafe import Markup, escape

from minregret.study.analysis.claims.principles import NOT_INDEPENDENT, PRINCIPLES
from minregret.study.analysis.claims.statements import CLAIMS
from minregret.study.report.departures import TOPICS
from minregret.study.tables.plain import escape_markdown, to_markdown


def render(template: str, **values: Any) -> str:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=select_autoescape(["html.jinja"]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"code": _code, "subscripts": _subscripts}
    environment.filters |= {"text": escape_markdown, "table": to_markdown}
    return environment.get_template(template).render(
        claims=CLAIMS,
        principles=PRINCIPLES,
        not_independent=NOT_INDEPENDENT,
        topics=TOPICS,
        **values,
    )


def _code(text: str) -> Markup:
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def _subscripts(text: str) -> Markup:
    return Markup(re.sub(r"\bt_([pst])\b", r"t<sub>\1</sub>", str(escape(text))))
