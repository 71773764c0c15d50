"""What a drawing function hands back."""

from collections.abc import Iterable
from dataclasses import dataclass

from minregret.study.analysis.marks import Mark


@dataclass(frozen=True)
class Footnote:
    text: str
    marks: Iterable[Mark] = ()


class NothingToDraw(Exception):
    """The figure shows this message in place of a plot."""
