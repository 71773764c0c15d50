"""Tables 6.1 to 6.14."""

from dataclasses import replace

from minregret.study.catalogue import LAYERED, ORLIB, RANDOM, SHUNJI
from minregret.study.dataset import Dataset
from minregret.study.outputs import THESIS_TABLES
from minregret.study.tables.builder import Layout, build
from minregret.study.tables.layouts import exact, heuristics, reduction
from minregret.study.tables.model import Table
from minregret.study.tables.significance import nemenyi_table

LAYOUTS = {
    1: (exact, ORLIB),
    2: (exact, SHUNJI),
    3: (reduction, ORLIB),
    4: (reduction, SHUNJI),
    5: (heuristics, ORLIB),
    6: (heuristics, SHUNJI),
    8: (exact, RANDOM),
    9: (exact, LAYERED),
    10: (reduction, RANDOM),
    11: (reduction, LAYERED),
    12: (heuristics, RANDOM),
    13: (heuristics, LAYERED),
}
NEMENYI = {7: (ORLIB, SHUNJI), 14: (RANDOM, LAYERED)}


def thesis_layout(number: int) -> Layout:
    declare, family = LAYOUTS[number]
    return declare(THESIS_TABLES[number - 1], family)


def thesis_table(dataset: Dataset, number: int) -> Table:
    if number in NEMENYI:
        table = nemenyi_table(dataset, THESIS_TABLES[number - 1], NEMENYI[number])
    else:
        table = build(dataset, thesis_layout(number))
    return replace(table, title=f"Table 6.{number}. {table.title}")


def thesis_tables(dataset: Dataset) -> list[Table]:
    return [thesis_table(dataset, number) for number in range(1, len(THESIS_TABLES) + 1)]
