"""A finished table, before it is put into any file format."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from minregret.study.analysis.marks import Mark, data_label, in_order, signs


@dataclass(frozen=True)
class Cell:
    text: str
    marks: frozenset[Mark] = frozenset()
    left_out: int = 0  # finished runs that have no value to average
    is_best: bool = False  # set in bold

    def __str__(self) -> str:
        return self.text + signs(self.marks)


BLANK = Cell("")
NONE_SOLVED = Cell("—")
NOT_RUN = Cell("not run")
NO_VALUE = Cell("n/a")
OUT_OF_MEMORY = Cell("", frozenset({Mark.MEMORY}))
PENDING = Cell("", frozenset({Mark.INCOMPLETE}))

_MEANINGS = {
    NONE_SOLVED.text: "no instance was solved",
    NOT_RUN.text: "the config does not run this algorithm here",
    NO_VALUE.text: "no run has such a value",
}


@dataclass(frozen=True)
class Column:
    group: str  # the heading that spans neighbouring columns; may be empty
    label: str

    def __str__(self) -> str:
        return f"{self.group} {self.label}".strip()


def columns(*labels: str, group: str = "") -> list[Column]:
    return [Column(group, label) for label in labels]


@dataclass(frozen=True)
class Row:
    labels: Sequence[str]
    cells: Sequence[Cell]
    data: frozenset[Mark] = frozenset()  # stand-in or reduced size

    @property
    def marks(self) -> frozenset[Mark]:
        return self.data.union(*(cell.marks for cell in self.cells))

    @property
    def marked_labels(self) -> tuple[str, ...]:
        return (*self.labels[:-1], f"{self.labels[-1]} {signs(self.data)}".strip())


@dataclass(frozen=True)
class Table:
    name: str  # of its files
    title: str
    stub: Sequence[str]  # the headings of the row labels
    columns: Sequence[Column]
    rows: Sequence[Row]
    notes: Sequence[str] = ()
    alerts: Sequence[str] = ()  # notes that even a CSV file must carry
    is_float: bool = False  # LaTeX numbers it, and gives it the label tab:NAME

    @property
    def full_title(self) -> str:
        label = data_label(mark for row in self.rows for mark in row.marks)
        return f"{self.title} ({label})" if label else self.title

    @property
    def groups(self) -> list[tuple[str, int]]:
        """Each spanning heading with its width. Empty when the table has none."""
        spans = [(name, len(list(run))) for name, run in groupby(c.group for c in self.columns)]
        return spans if any(name for name, _ in spans) else []

    @property
    def footnotes(self) -> list[str]:
        return [*self.alerts, *self.notes, *legend(*self.rows)]


def legend(*rows: Row) -> list[str]:
    """The meaning of each sign that these rows use."""
    cells = [cell for row in rows for cell in row.cells]
    texts = {cell.text for cell in cells}
    lines = [f"{text} means that {why}." for text, why in _MEANINGS.items() if text in texts]
    for mark in in_order(mark for row in rows for mark in row.marks):
        count = sum(cell.left_out for cell in cells) if mark is Mark.LEFT_OUT else 0
        lines.append(f"{mark.sign} {mark.meaning}{f' (values left out: {count})' * bool(count)}.")
    return lines
