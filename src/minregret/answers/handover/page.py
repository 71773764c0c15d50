"""An explanation as HTML, in which every name is escaped."""

import base64
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from minregret.answers.blocks import Block

if TYPE_CHECKING:
    from minregret.answers.handover.brief import Section


def whole(title: str, sections: Sequence["Section"]) -> str:
    """The whole page as one HTML file, which fetches nothing and runs no script."""
    return _template("page").render(title=title, sections=sections)


def fragment(blocks: Sequence[Block]) -> str:
    """The blocks as HTML for a notebook.

    The CSS classes keep MathJax from reading the text between two dollar signs as a formula.
    """
    parts = _template("parts").module.show(blocks)
    return f'<div class="minregret tex2jax_ignore mathjax_ignore">{parts}</div>'


def _template(name: str) -> Any:
    loader = FileSystemLoader(Path(__file__).parent)
    environment = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    environment.filters["base64"] = lambda data: base64.b64encode(data).decode()
    return environment.get_template(f"{name}.html.jinja")
