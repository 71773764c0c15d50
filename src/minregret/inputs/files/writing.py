"""Writers for the formats that other programs get their instances in."""

import csv
import io
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse

from minregret.inputs.files.arcs import KEYS
from minregret.inputs.files.table import ENDS
from minregret.kinds.program.problem import BinaryProgram
from minregret.kinds.tree.problem import ShortestPathTree


def scp_text(problem: BinaryProgram) -> str:
    """`problem` must be a set covering problem."""
    cells = sparse.csr_array(problem.matrix != 0).sorted_indices()
    rows = [cells.indices[start:end] for start, end in pairwise(cells.indptr)]
    pairs = zip(problem.lower, problem.upper, strict=True)
    return _lines([cells.shape, *pairs, *([len(row), *row] for row in rows)])


def bip_text(problem: BinaryProgram) -> str:
    """A row with a lower limit is negated, and one with two limits becomes two."""
    below, above = np.isfinite(problem.row_upper), np.isfinite(problem.row_lower)
    rows = np.vstack([problem.matrix[below].toarray(), 0.0 - problem.matrix[above].toarray()])
    sides = np.append(problem.row_upper[below], 0.0 - problem.row_lower[above])
    lines = [(len(rows), problem.size), problem.lower, problem.upper, *rows, sides]
    return f"{problem.sense}\n{_lines(lines)}"


def arcs_text(problem: ShortestPathTree) -> str:
    """The root's arcs come first, as the reader takes the first tail for the root."""
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(KEYS + ENDS)
    ends = np.column_stack([problem.lower, problem.upper])
    order = np.argsort(problem.tails != problem.root, kind="stable")
    writer.writerows([*problem.ends(arc), *map(_number, ends[arc])] for arc in order)
    return stream.getvalue()


def _lines(lines: Iterable[Any]) -> str:
    return "".join(" ".join(map(_number, line)) + "\n" for line in lines)


def _number(value: float) -> str:
    return repr(float(value)).removesuffix(".0")
