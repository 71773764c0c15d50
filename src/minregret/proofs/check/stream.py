"""A proof as a series of steps, each a list of integers. Only the current one is in memory."""

import gzip
import io
import struct
import zlib
from enum import IntEnum
from typing import BinaryIO, cast

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]

HEADER = b"minregret-proof 1\n"
MOST_DERIVED = 2048  # inequalities that are held at once
# A file may unpack to MOST_EXPANSION times its size, plus FREE_BYTES. So the time of a check is
# bounded by the size of the file, whatever is packed into it.
MOST_EXPANSION, FREE_BYTES = 100, 2**16
READ_AHEAD = 2**18  # more than gzip's buffers hold


class Step(IntEnum):
    END = 0
    REGRET = 1
    BOUND = 2
    INFEASIBLE = 3
    FIX = 4
    LEAF = 5
    BRANCH = 6
    COUNT = 7
    ADVERSARY = 8
    KNAPSACK = 9
    DOMINATED = 10
    POTENTIALS = 11


class ProofError(ValueError):
    """The proof does not show what it claims."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise ProofError(fault)


class _Rationed:
    """The packed file, with a limit on the bytes that gzip may read for what it unpacks.

    Without the limit, gzip would read any number of zeros and empty members in one call.
    """

    def __init__(self, file: BinaryIO) -> None:
        self._file, self.allowed = file, READ_AHEAD

    def read(self, size: int) -> bytes:
        data = self._file.read(size)
        self.allowed -= len(data)
        require(self.allowed >= 0, "the file is padded with bytes that unpack to nothing")
        return data


class Steps:
    def __init__(self, file: BinaryIO, variables: int, inequalities: int) -> None:
        self._most = FREE_BYTES + MOST_EXPANSION * file.seek(0, io.SEEK_END)
        file.seek(0)
        self._packed = _Rationed(file)
        self._unpacked = gzip.GzipFile(fileobj=cast(BinaryIO, self._packed), mode="rb")
        self._longest = 2 * (variables + inequalities + MOST_DERIVED + 3)
        self._count = self._bytes = 0
        self._step: Step | None = None

    @property
    def place(self) -> str:
        name = "" if self._step is None else f" ({self._step.name})"
        return f"step {self._count}{name}" if self._count else "the header"

    def next(self) -> tuple[Step, list[int]]:
        if self._count == 0:
            require(self._read(len(HEADER)) == HEADER, "this is not minregret-proof, version 1")
        self._count, self._step = self._count + 1, None
        kind, length = self._words(2)
        require(0 <= kind < len(Step), f"there is no step of kind {kind}")
        self._step = Step(kind)
        require(0 <= length <= (self._longest if kind else 0), f"it cannot have {length} numbers")
        return self._step, list(self._words(length))

    def end(self) -> None:
        require(self._step is Step.END, "the proof should end here")
        require(not self._read(1), "the file goes on after the end")

    def _words(self, count: int) -> tuple[int, ...]:
        data = self._read(8 * count)
        require(len(data) == 8 * count, "the file ends too soon")
        return struct.unpack(f"<{count}q", data)

    def _read(self, size: int) -> bytes:
        self._packed.allowed += 2 * size
        try:
            data = self._unpacked.read(size)
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            raise ProofError(f"the file cannot be unpacked: {error}") from None
        self._bytes += size
        require(self._bytes <= self._most, f"it unpacks to over {MOST_EXPANSION} times its size")
        return data
