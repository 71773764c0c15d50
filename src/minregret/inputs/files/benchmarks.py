"""The five text formats of Wu, Iori, Martello and Yagiura's benchmark (2022)."""

import re
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats
from minregret.core.problem import Sense
from minregret.errors import InputError
from minregret.inputs.files.limits import MAX_CONSTRAINTS, MAX_VARIABLES
from minregret.inputs.files.text import excerpt, line_at
from minregret.inputs.files.tokens import Tokens
from minregret.kinds.program.problem import BinaryProgram
from minregret.uncertainty.intervals import Intervals, stated

SENSE_WORD = re.compile(r"\s*(min|max)(?:imi[sz](?:e|ation)|imum)?(?=\s|$)", re.IGNORECASE)


def parse_scp(tokens: Tokens) -> BinaryProgram:
    rows = tokens.count("the number of rows", 0, MAX_CONSTRAINTS)
    columns = tokens.count("the number of columns", 1, MAX_VARIABLES)
    lower, upper = tokens.take(2 * columns, "the cost intervals").reshape(-1, 2).T
    matrix = tokens.final_rows(rows, columns, base=0)
    _check_ends(tokens, 2, lower, upper, step=2)
    return BinaryProgram.covering(matrix, lower, upper)


def parse_kp(tokens: Tokens) -> BinaryProgram:
    items = tokens.count("the number of items", 1, MAX_VARIABLES)
    capacity = tokens.take(1, "the capacity")
    weights = tokens.take(items, "the weights")
    lower, upper = _take_ends(tokens, items)
    tokens.finish()
    _check_ends(tokens, 2 + items, lower, upper)
    return _inequalities("max", lower, upper, weights, capacity)


def parse_mkp(tokens: Tokens, sense: Sense = "max") -> BinaryProgram:
    rows = tokens.count("the number of constraints", 0, MAX_CONSTRAINTS)
    columns = tokens.count("the number of variables", 1, MAX_VARIABLES)
    lower, upper = _take_ends(tokens, columns)
    weights = tokens.take(rows * columns, "the matrix")
    capacities = tokens.take(rows, "the right-hand sides")
    tokens.finish()
    _check_ends(tokens, 2, lower, upper)
    return _inequalities(sense, lower, upper, weights, capacities)


def parse_gap(tokens: Tokens) -> BinaryProgram:
    agents = tokens.count("the number of agents", 1, MAX_VARIABLES)
    jobs = tokens.count("the number of jobs", 1, MAX_VARIABLES // agents)
    size = agents * jobs
    lower, upper = _take_ends(tokens, size)
    uses = tokens.take(size, "the resource uses")
    capacities = tokens.take(agents, "the capacities")
    tokens.finish()
    _check_ends(tokens, 2, lower, upper)
    columns = np.arange(size)
    loads = sparse.csr_array((uses, (columns // jobs, columns)))
    assignments = sparse.csr_array((np.ones(size), (columns % jobs, columns)))
    return BinaryProgram(
        uncertainty=Intervals(lower, upper),
        matrix=sparse.vstack([loads, assignments]),
        row_lower=np.concatenate([np.full(agents, -np.inf), np.ones(jobs)]),
        row_upper=np.concatenate([capacities, np.ones(jobs)]),
    )


# The formats that hold nothing but numbers.
PARSERS: dict[str, Callable[[Tokens], BinaryProgram]] = {
    "scp": parse_scp,
    "kp": parse_kp,
    "mkp": parse_mkp,
    "gap": parse_gap,
}


def parse_bip(text: str, path: Path) -> BinaryProgram:
    word = SENSE_WORD.match(text)
    if word is None:
        first = text.split(maxsplit=1)[0]
        raise InputError(
            f"a bip file starts with min or max, not {excerpt(first)}",
            path,
            line_at(text, text.index(first)),
        )
    numbers = text[: word.start(1)] + text[word.end() :]
    return parse_mkp(Tokens(numbers, path), "max" if word[1].lower() == "max" else "min")


def _take_ends(tokens: Tokens, size: int) -> tuple[Floats, Floats]:
    return tokens.take(size, "the lower ends"), tokens.take(size, "the upper ends")


def _check_ends(tokens: Tokens, start: int, lower: Floats, upper: Floats, step: int = 1) -> None:
    """Refuse a lower end that lies above its upper end.

    Among the file's numbers, the lower ends stand `step` apart from the position `start` on.
    """
    first = (crossed := lower > upper).argmax()
    fault = f"is the lower end of variable {first}, above its upper end {upper[first]:.15g}"
    tokens.refuse(start, crossed.repeat(step), fault)


def _inequalities(
    sense: Sense, lower: Floats, upper: Floats, matrix: Floats, bounds: Floats
) -> BinaryProgram:
    rows = len(bounds)
    return BinaryProgram(
        **stated(sense, lower, upper),
        matrix=sparse.csr_array(matrix.reshape(rows, len(lower))),
        row_lower=np.full(rows, -np.inf),
        row_upper=bounds,
    )
