"""Tables 6.1 to 6.14. An edit to one declaration rebuilds that table alone."""

from dataclasses import replace

from minregret.study.analysis.dataset import Dataset
from minregret.study.analysis.sample import Sample
from minregret.study.design.families import LAYERED, ORLIB, RANDOM, SHUNJI
from minregret.study.design.outputs import THESIS_TABLES
from minregret.study.tables.layouts import exact, heuristics, reduction
from minregret.study.tables.model import Table
from minregret.study.tables.significance import Pairs

TABLE_6_01 = exact("table_6_01", ORLIB)
TABLE_6_02 = exact("table_6_02", SHUNJI)
TABLE_6_03 = reduction("table_6_03", ORLIB)
TABLE_6_04 = reduction("table_6_04", SHUNJI)
TABLE_6_05 = heuristics("table_6_05", ORLIB)
TABLE_6_06 = heuristics("table_6_06", SHUNJI)
TABLE_6_07 = Pairs("table_6_07", (ORLIB, SHUNJI))
TABLE_6_08 = exact("table_6_08", RANDOM)
TABLE_6_09 = exact("table_6_09", LAYERED)
TABLE_6_10 = reduction("table_6_10", RANDOM)
TABLE_6_11 = reduction("table_6_11", LAYERED)
TABLE_6_12 = heuristics("table_6_12", RANDOM)
TABLE_6_13 = heuristics("table_6_13", LAYERED)
TABLE_6_14 = Pairs("table_6_14", (RANDOM, LAYERED))

# Looked up by name, so that one table's fingerprint does not take in all the other declarations.
DECLARED = {number: globals()[name.upper()] for number, name in enumerate(THESIS_TABLES, 1)}


def thesis_table(dataset: Dataset, number: int) -> Table:
    declared = DECLARED[number]
    table = declared.build(*(Sample.of(dataset, family) for family in declared.families))
    return replace(table, title=f"Table 6.{number}. {table.title}")
