"""The thesis's printed tables, from resources/published."""

import csv
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from minregret.errors import InputError
from minregret.study.tables.builder import Block, Key, Layout
from minregret.study.tables.model import NONE_SOLVED, OUT_OF_MEMORY, Cell

Record = Mapping[str, str]

_MARKS = {"none_solved": NONE_SOLVED, "out_of_memory": OUT_OF_MEMORY}
_CELL_FIELDS = ("table", "b", "set", "nodes", "arcs", "density", "layers", "algorithm", "metric")


@dataclass(frozen=True)
class PublishedRow:
    records: list[Record]

    def label(self, field: str) -> str:
        return self.records[0][field]

    def cell(self, block: Block, metric: str) -> Cell:
        record = next(
            record
            for record in self.records
            if (record["algorithm"], record["metric"]) == (block.algorithm, metric)
            and (block.b is None or float(record["b"]) == block.b)
        )
        text = " ± ".join(filter(None, (record["value"], record["std"])))
        return _MARKS.get(record["mark"], Cell(text))


@dataclass(frozen=True)
class Published:
    records: list[Record]
    p_values: Mapping[tuple[str, str, str], str]  # Table 6.7, by family, row and column

    def rows(self, number: int, layout: Layout) -> dict[Key, PublishedRow]:
        rows = defaultdict(list)
        for record in self.records:
            if record["table"] == f"6.{number}":
                rows[tuple(float(record[field]) for field in layout.key_fields)].append(record)
        return {key: PublishedRow(records) for key, records in sorted(rows.items())}


def read_published(folder: Path) -> Published:
    cells = _read(folder / "tables.csv", (*_CELL_FIELDS, "value", "std", "mark"))
    pairs = _read(folder / "table_6_7.csv", ("family", "algorithm", "other", "p_value"))
    return Published(
        cells, {(r["family"], r["algorithm"], r["other"]): r["p_value"] for r in pairs}
    )


def _read(path: Path, fields: tuple[str, ...]) -> list[Record]:
    try:
        reader = csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines(), restval="")
    except (OSError, UnicodeDecodeError) as error:
        raise InputError(f"cannot read the published tables: {error}", path) from None
    if absent := [field for field in fields if field not in (reader.fieldnames or ())]:
        raise InputError(f"the published tables lack the column {absent[0]}", path)
    return list(reader)
