"""OR-Library's set covering files: one cost for each column, and columns numbered from 1."""

from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy import sparse

from minregret.core.arrays import Indices
from minregret.core.files import write_atomically
from minregret.inputs.files.limits import MAX_CONSTRAINTS, MAX_VARIABLES
from minregret.inputs.files.text import read_text
from minregret.inputs.files.tokens import Tokens


def read_orlib(path: str | Path) -> tuple[sparse.csr_array, Indices]:
    """The 0-1 matrix and the costs."""
    return parse_orlib(Tokens(read_text(Path(path)), Path(path)))


def parse_orlib(tokens: Tokens) -> tuple[sparse.csr_array, Indices]:
    rows = tokens.count("the number of rows", 0, MAX_CONSTRAINTS)
    columns = tokens.count("the number of columns", 1, MAX_VARIABLES)
    costs = tokens.take(columns, "the costs")
    matrix = tokens.final_rows(rows, columns, base=1)
    faulty = (costs.values % 1 != 0) | (costs.values < 0)
    tokens.refuse(costs, faulty, "is not a whole number from 0, as a cost must be")
    return matrix, costs.values.astype(np.int64)


def write_orlib(path: str | Path, matrix: sparse.sparray, costs: Indices) -> None:
    lines = [_line(matrix.shape), _line(costs.tolist()), *covering_rows(matrix, base=1)]
    write_atomically(Path(path), "\n".join(lines) + "\n")


def covering_rows(matrix: sparse.sparray, base: int) -> list[str]:
    """One line for each row: its count, then its columns numbered from `base`."""
    cells = sparse.csr_array(matrix != 0).sorted_indices()
    columns = (cells.indices + base).tolist()
    return [_line([end - start, *columns[start:end]]) for start, end in pairwise(cells.indptr)]


def _line(numbers: Iterable[int]) -> str:
    return " ".join(map(str, numbers))
