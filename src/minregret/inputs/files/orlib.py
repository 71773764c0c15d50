"""OR-Library's set covering files: one cost for each column, and columns numbered from 1."""

from pathlib import Path

import numpy as np
from scipy import sparse

from minregret.core.arrays import Indices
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
    faulty = (costs % 1 != 0) | (costs < 0)
    tokens.refuse(2, faulty, "is not a whole number from 0, as a cost must be")
    return matrix, costs.astype(np.int64)
