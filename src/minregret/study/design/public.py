"""The 1,221 instances of Wu, Iori, Martello and Yagiura (2022): their list, and where they lie."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from minregret.study.design.sources import PUBLIC_FILE

ADDRESS = (
    "https://raw.githubusercontent.com/INFORMSJoC/2020.0301/"
    "6d13d33248aacbf1dc6eed5783e5ca6b97e207f1/data"
)
# How many of a name's first letters give its group, in each format.
GROUP_LENGTHS = {"scp": 2, "kp": 1, "mkp": 7, "gap": 1}


@dataclass(frozen=True)
class PublicFile:
    format: str
    name: str
    sha256: str
    lower_bound: int  # the best in the paper's tables
    upper_bound: int
    race: bool

    @property
    def key(self) -> str:
        return f"{self.format}/{self.name}"

    @property
    def upstream(self) -> str:
        return f"{self.format.upper()}/{self.name}"

    @property
    def group(self) -> str:
        return self.name[: GROUP_LENGTHS[self.format]].upper()

    def place_in(self, folder: Path) -> Path | None:
        """Where the file lies in `folder`, or None.

        `folder` may be a clone of the authors' repository, or its data folder, or may have a
        lower-case subfolder for each format.
        """
        places = (folder / each for each in (self.key, self.upstream, f"data/{self.upstream}"))
        return next((place for place in places if place.is_file()), None)


@cache
def public_files() -> dict[str, PublicFile]:
    with PUBLIC_FILE.open(encoding="utf-8", newline="") as stream:
        rows = list(csv.reader(stream))[1:]
    files = (PublicFile(f, n, s, int(low), int(up), race == "1") for f, n, s, low, up, race in rows)
    return {file.key: file for file in files}
