"""Files of numbers split by white space, with line breaks anywhere."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Mask
from minregret.errors import InputError
from minregret.inputs.files.limits import MAX_NUMBER
from minregret.inputs.files.text import excerpt, last_line, line_at

_TOKEN = re.compile(r"\S+")
_SPACE = re.compile(r"\s")
_CHUNK = 2**16


class LayoutError(InputError):
    """The file does not hold as many numbers as its format and its header call for."""


@dataclass(frozen=True, eq=False)
class Block:
    """Some of a file's numbers, with the place of each among all of them."""

    values: Floats
    places: range

    def __getitem__(self, part: slice) -> "Block":
        return Block(self.values[part], self.places[part])


class Tokens:
    """A cursor over a file's numbers. It allocates nothing on the word of a header."""

    def __init__(self, text: str, path: Path) -> None:
        self._text, self._path = text, path
        self._position = 0
        try:
            self._values = np.concatenate([_numbers(chunk) for chunk in _chunks(text)])
        except ValueError:
            raise self._first_non_number() from None
        self.refuse(
            Block(self._values, range(len(self._values))),
            ~(np.abs(self._values) <= MAX_NUMBER),
            f"is NaN, infinite or beyond {MAX_NUMBER:g}",
        )

    def rewind(self) -> None:
        self._position = 0

    def take(self, count: int, what: str) -> Block:
        left = len(self._values) - self._position
        if count > left:
            raise LayoutError(
                f"the file ends too early, at {what}: {left:,} of {count:,} numbers are there",
                self._path,
                last_line(self._text),
            )
        start, self._position = self._position, self._position + count
        return Block(self._values[start : self._position], range(start, self._position))

    def count(self, what: str, least: int, most: int) -> int:
        value = float(self.take(1, what).values[0])
        if not value.is_integer() or not least <= value <= most:
            raise LayoutError(
                f"{what} must be a whole number from {least} to {most:,}, not {value:.15g}",
                self._path,
                self._locate(self._position - 1)[1],
            )
        return int(value)

    def finish(self) -> None:
        if left := len(self._values) - self._position:
            token, line = self._locate(self._position)
            raise LayoutError(
                f"data is left over after the end of the problem: {left:,} more, from {token} on",
                self._path,
                line,
            )

    def final_rows(self, rows: int, columns: int, base: int) -> sparse.csr_array:
        """The covering rows that end a file: each a count, then columns numbered from `base`."""
        first = self._position
        sizes = []
        for row in range(base, rows + base):
            sizes.append(self.count(f"the number of columns in row {row}", 0, int(MAX_NUMBER)))
            self.take(sizes[-1], f"the columns of row {row}")
        self.finish()
        block = Block(self._values[first:], range(first, self._position))
        starts = np.cumsum([0, *sizes])
        listed = np.ones(len(block.values), dtype=bool)
        listed[starts[:-1] + np.arange(rows)] = False
        indices = block.values - base
        self.refuse(
            block,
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

    def refuse(self, block: Block, faulty: Mask, fault: str) -> None:
        if faulty.any():
            token, line = self._locate(block.places[faulty.argmax()])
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
    return "_" not in token


def _numbers(chunk: str) -> Floats:
    if "_" in chunk:
        raise ValueError("Python reads 1_0 as a number, and no file format does")
    return np.fromiter(map(float, chunk.split()), dtype=np.float64)


def _chunks(text: str) -> Iterator[str]:
    """Pieces that end between tokens: a string for every token at once is ten times the file."""
    start = 0
    while space := _SPACE.search(text, start + _CHUNK):
        yield text[start : space.start()]
        start = space.start()
    yield text[start:]
