"""The parts of a proof wait in a folder, so that a solve may be killed at any time.

A part is a claim and the steps that show it. Packed files can be joined as they are.
"""

import gzip
import shutil
import uuid
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from minregret.core.arrays import Indices, Mask
from minregret.core.files import replacing
from minregret.errors import InputError
from minregret.proofs.check.stream import HEADER, Step

GZIP = 31  # zlib's name for that format


def step(kind: Step, *numbers: Sequence[int] | Indices) -> Indices:
    words = np.concatenate([[kind, 0], *(np.asarray(each, dtype=np.int64) for each in numbers)])
    words[1] = len(words) - 2
    return words


def leaf(multipliers: dict[int, int]) -> Indices:
    return step(Step.LEAF, *multipliers.items())


def adversary(number: int, y: Mask, moves: dict[int, int] | None = None) -> Indices:
    moves = moves or {}
    return step(Step.ADVERSARY, [number, len(moves)], *moves.items(), np.flatnonzero(y))


class Draft:
    """Steps whose claim is not known yet."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / uuid.uuid4().hex
        # Z_RLE looks only for runs of equal bytes. That is quick, and packs by 32 at most.
        self._packer = zlib.compressobj(1, wbits=GZIP, memLevel=8, strategy=zlib.Z_RLE)

    def add(self, *steps: Indices) -> None:
        self._append(b"".join(self._packer.compress(_bytes(words)) for words in steps))

    def close(self) -> None:
        self._append(self._packer.flush())

    def _append(self, packed: bytes) -> None:
        if packed:
            with writing_to(self.path.parent), self.path.open("ab") as file:
                file.write(packed)


class Parts:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def draft(self, *steps: Indices) -> Draft:
        draft = Draft(self.folder)
        draft.add(*steps)
        return draft

    def keep(self, draft: Draft, kind: Step, value: int = 0, solution: Mask | None = None) -> None:
        """Store the draft as a part, under the claim that it proves.

        By `kind`, the claim is that the solution's regret is at most `value`, that `value` is a
        lower bound, or that the problem is infeasible.
        """
        draft.close()
        chosen = np.flatnonzero([] if solution is None else solution)
        claim = self.draft(step(kind, [value] * (kind is not Step.INFEASIBLE), chosen))
        claim.close()
        claim.path.rename(draft.path.with_suffix(".claim"))
        draft.path.rename(self.folder / f"{draft.path.name}.{kind.name}.{value}")

    def values(self, kind: Step) -> dict[int, Path]:
        """For each value that a part of this kind proves, the file of the latest such part."""
        paths = sorted(self.folder.glob(f"*.{kind.name}.*"), key=lambda p: p.stat().st_mtime_ns)
        return {int(path.suffix[1:]): path for path in paths}

    def join(self, parts: Iterable[Path], target: Path) -> None:
        with replacing(target) as proof:
            proof.write(gzip.compress(HEADER, mtime=0))
            for part in parts:
                for path in (part.with_name(f"{part.name.partition('.')[0]}.claim"), part):
                    with path.open("rb") as file:
                        shutil.copyfileobj(file, proof)
            proof.write(gzip.compress(_bytes(step(Step.END)), mtime=0))


def _bytes(words: Indices) -> bytes:
    return words.astype("<i8", copy=False).tobytes()


@contextmanager
def writing_to(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write the proof: {error.strerror or error}", path) from None
