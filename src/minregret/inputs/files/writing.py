"""Writers for the formats that other programs get their instances in."""

import csv
import io
from typing import Any

import numpy as np

from minregret.core.problem import Problem
from minregret.inputs.files.arcs import KEYS
from minregret.inputs.files.orlib import covering_rows
from minregret.inputs.files.table import ENDS
from minregret.kinds.program.problem import BinaryProgram
from minregret.kinds.tree.problem import ShortestPathTree


def scp_text(problem: BinaryProgram) -> str:
    """`problem` must be a set covering problem."""
    rows, columns = problem.matrix.shape
    pairs = [" ".join(ends) for ends in _ends(problem)]
    return "\n".join([f"{rows} {columns}", *pairs, *covering_rows(problem.matrix, base=0)]) + "\n"


def bip_text(problem: BinaryProgram) -> str:
    """A row with a lower limit is negated, and one with two limits becomes two."""
    below, above = np.isfinite(problem.row_upper), np.isfinite(problem.row_lower)
    rows = np.vstack([problem.matrix[below].toarray(), 0.0 - problem.matrix[above].toarray()])
    sides = np.append(problem.row_upper[below], 0.0 - problem.row_lower[above])
    lines: list[Any] = [[len(rows), problem.size], problem.lower, problem.upper, *rows, sides]
    numbers = (" ".join(repr(float(n)).removesuffix(".0") for n in line) for line in lines)
    return "\n".join([problem.sense, *numbers]) + "\n"


def arcs_text(problem: ShortestPathTree) -> str:
    """The root's arcs come first, as the reader takes the first tail for the root."""
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(KEYS + ENDS)
    ends = _ends(problem)
    order = np.argsort(problem.tails != problem.root, kind="stable")
    writer.writerows([*problem.ends(arc), *ends[arc]] for arc in order)
    return stream.getvalue()


def _ends(problem: Problem) -> list[list[str]]:
    pairs = np.column_stack([problem.lower, problem.upper]).tolist()
    return [[repr(end).removesuffix(".0") for end in pair] for pair in pairs]
