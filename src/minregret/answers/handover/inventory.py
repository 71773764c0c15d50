"""The table of all items, and what the chosen ones use of each limit.

`limited` has the name of each of the problem's rows, if it was read from a table of items.
"""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

import numpy as np

from minregret.answers import criteria, layout
from minregret.answers.answer import Answer
from minregret.answers.blocks import Block, Cell, Paragraph, Table
from minregret.answers.items import item_columns, name_columns

MOST_SCENARIOS = 6  # with more, the table has each item's range over them


def limits(answer: Answer, limited: Sequence[str]) -> list[Block]:
    if not limited:
        return []
    problem: Any = answer.problem
    used = problem.matrix @ problem.vector(answer.solution).astype(float)
    rows = zip(map(layout.name, limited), used.tolist(), problem.row_upper.tolist(), strict=True)
    return [Table(["limit", "this plan uses", "of at most"], list(rows), "<>>")]


def items(answer: Answer, limited: Sequence[str], scenario: str, with_values: bool) -> list[Block]:
    """The table of all items. `with_values` adds the column "value", which plan files need."""
    problem: Any = answer.problem
    labels, numbers = item_columns(problem, answer)
    amount, names = criteria.amount_noun(problem), name_columns(problem, labels)
    columns: list[tuple[str, list[Any]]] = [
        (k, [*map(layout.printable, n)]) for k, n in names.items()
    ]
    columns.append(("chosen", ["yes" if each else "no" for each in numbers["value"]]))
    words = []
    if with_values or len(labels) > problem.size:
        columns.append(("value", _cells(numbers["value"])))
        words.append("The value is 1 or 0 for a yes or a no, and otherwise the amount to use.")
    for row, title in enumerate(limited):
        columns.append((layout.name(title), _cells(problem.matrix[[row]].toarray()[0])))
    if 0 < len(futures := getattr(problem.uncertainty, "names", ())) <= MOST_SCENARIOS:
        amounts = problem.uncertainty.table * (-1 if problem.sense == "max" else 1) + 0.0
        columns += [
            (f"in {layout.name(n)}", _cells(c)) for n, c in zip(futures, amounts, strict=True)
        ]
        words.insert(0, f"Each scenario has a column with its {amount}s.")
    else:
        titles = "lower", criteria.nominal_noun(problem), "upper", "scenario"
        keys = "lower", "nominal", "upper", "worst_scenario"
        columns += [(title, _cells(numbers[key])) for title, key in zip(titles, keys, strict=True)]
        columns[-3] = titles[1], list(map(layout.rounded, columns[-3][1]))
        words.insert(0, f"Lower and upper are the ends of the range of each {amount}.")
        words.insert(1, f"The column scenario has its size in the {scenario}.")
    if "rival" in numbers and problem.size:
        columns.append(("rival", [{1: "yes", 0: "no"}.get(each) for each in numbers["rival"]]))
        words.append(f"The last column says whether the best plan for the {scenario} has the item.")
    header, cells = zip(*columns, strict=True)
    alignment = ("<" * (len(names) + 1)).ljust(len(header), ">")
    marked = frozenset(np.flatnonzero(numbers["value"]).tolist())
    return [
        Paragraph(" ".join(words)),
        Table(header, list(zip_longest(*cells)), alignment, "", marked),
    ]


def _cells(numbers: Any) -> list[Cell]:
    return [None if np.isnan(each) else each for each in numbers.tolist()]
