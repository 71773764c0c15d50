"""Files of numbers split by white space, with line breaks anywhere."""

import re
from itertools import islice
from pathlib import Path

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Mask
from minregret.errors import InputError
from minregret.inputs.files.limits import MAX_NUMBER
from minregret.inputs.files.text import excerpt, last_line, line_at

_TOKEN = re.compile(r"\S+")


class LayoutError(InputError):
    """The file does not hold as many numbers as its format and its header call for."""


class Tokens:
    """A cursor over a file's numbers.

    It never allocates memory by the sizes that a header claims.
    """

    def __init__(self, text: str, path: Path) -> None:
        self._text, self._path, self.position = text, path, 0
        try:
            line = text.replace("\n", " ")
            self._values = (
                np.loadtxt([line], comments=None, ndmin=1) if text.strip() else np.zeros(0)
            )
        except ValueError:
            raise self._first_non_number() from None
        self.refuse(
            0, ~(abs(self._values) <= MAX_NUMBER), f"is NaN, infinite or beyond {MAX_NUMBER:g}"
        )

    def take(self, count: int, what: str) -> Floats:
        left = len(self._values) - self.position
        if count > left:
            raise LayoutError(
                f"the file ends too early, at {what}: {left:,} of {count:,} numbers are there",
                self._path,
                last_line(self._text),
            )
        self.position += count
        return self._values[self.position - count : self.position]

    def count(self, what: str, least: int, most: int) -> int:
        value = float(self.take(1, what)[0])
        if not value.is_integer() or not least <= value <= most:
            raise LayoutError(
                f"{what} must be a whole number from {least} to {most:,}, not {value:.15g}",
                self._path,
                self._locate(self.position - 1)[1],
            )
        return int(value)

    def finish(self) -> None:
        if left := len(self._values) - self.position:
            token, line = self._locate(self.position)
            raise LayoutError(
                f"data is left over after the end of the problem: {left:,} more, from {token} on",
                self._path,
                line,
            )

    def final_rows(self, rows: int, columns: int, base: int) -> sparse.csr_array:
        """The covering rows that end a file: each a count, then columns numbered from `base`."""
        first = self.position
        sizes = []
        for row in range(base, rows + base):
            sizes.append(self.count(f"the number of columns in row {row}", 0, int(MAX_NUMBER)))
            self.take(sizes[-1], f"the columns of row {row}")
        self.finish()
        starts = np.cumsum([0, *sizes])
        indices = self._values[first:] - base
        listed = np.ones(len(indices), dtype=bool)
        listed[starts[:-1] + np.arange(rows)] = False
        self.refuse(
            first,
            listed & ((indices < 0) | (indices >= columns) | (indices % 1 != 0)),
            f"is not a column: this format numbers them from {base} to {columns - 1 + base}",
        )
        matrix = sparse.csr_array(
            (np.ones(starts[-1]), indices[listed].astype(np.int64), starts), shape=(rows, columns)
        )
        # A column that a row lists twice still covers it once.
        matrix.sum_duplicates()
        matrix.data[:] = 1
        return matrix

    def refuse(self, first: int, faulty: Mask, fault: str) -> None:
        """Raise for the first faulty number, if any.

        `faulty` has an entry for each number from the position `first` on.
        """
        if faulty.any():
            token, line = self._locate(first + int(faulty.argmax()))
            raise InputError(f"{token} {fault}", self._path, line)

    def _locate(self, place: int) -> tuple[str, int]:
        match = next(islice(_TOKEN.finditer(self._text), place, None))
        return excerpt(match[0]), line_at(self._text, match.start())

    def _first_non_number(self) -> InputError:
        match = next(match for match in _TOKEN.finditer(self._text) if not is_number(match[0]))
        hint = ": this format has decimal points and no commas" if "," in match[0] else ""
        return InputError(
            f"{excerpt(match[0])} is not a number{hint}",
            self._path,
            line_at(self._text, match.start()),
        )


def is_number(token: str) -> bool:
    try:
        float(token)
    except ValueError:
        return False
    return token.isascii() and "_" not in token  # Python reads 1_0, and no file format does
