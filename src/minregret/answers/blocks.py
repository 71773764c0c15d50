"""The parts of an explanation. A terminal, a notebook, a page and a workbook each lay them out."""

import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from minregret.answers import layout

Cell = str | float | None


@dataclass(frozen=True)
class Paragraph:
    text: str

    def __str__(self) -> str:
        return textwrap.fill(self.text, layout.WIDTH) + "\n"


@dataclass(frozen=True)
class Entries:
    """Labels and their texts. A line break in a text is only for the terminal."""

    entries: Sequence[tuple[str, str]]
    lead: str = ""

    def __str__(self) -> str:
        return f"{self.lead}\n" * bool(self.lead) + layout.labelled(self.entries)


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    alignment: str  # "<" or ">" for each column
    note: str = ""
    marked: frozenset[int] = frozenset()  # the rows that stand out

    @property
    def texts(self) -> list[list[str]]:
        return [[c if isinstance(c, str) else layout.number(c) for c in row] for row in self.rows]

    def __str__(self) -> str:
        table = layout.table([self.header, *self.texts], self.alignment)
        return table + f"{self.note}\n" * bool(self.note)


Block = Paragraph | Entries | Table


def as_text(blocks: Iterable[Block]) -> str:
    return "\n".join(map(str, blocks))
