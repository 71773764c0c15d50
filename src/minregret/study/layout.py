"""Where the workflow reads and writes."""

import os
import re
import zlib
from dataclasses import dataclass
from pathlib import Path

CHECKOUT = Path(__file__).parents[3]
CONFIG_FILE = CHECKOUT / "config" / "config.yaml"
SCHEMA_FILE = CHECKOUT / "workflow" / "schemas" / "config.schema.yaml"
CHECKSUMS_FILE = CHECKOUT / "resources" / "orlib.sha256"
PUBLISHED_FOLDER = CHECKOUT / "resources" / "published"

# In the place of an instance's key, this turns each path below into a Snakemake pattern.
ANY = "{family}/{instance}"


def slug(name: str) -> str:
    """An instance's name as one harmless part of a path. Different names stay different."""
    plain = re.sub(r"^\.|[^A-Za-z0-9._-]+", "_", name)[:100]
    return plain if plain == name else f"{plain}_{zlib.crc32(os.fsencode(name)):08x}"


def homes(path: str) -> list[Path]:
    """What a path in the config may mean: relative to the working directory, or to the checkout."""
    given = Path(path).expanduser()
    return [given, CHECKOUT / given]


@dataclass(frozen=True)
class Layout:
    """The files of one scale, relative to the working directory. A `key` is family/instance."""

    scale: str

    def path(self, name: str = "") -> str:
        return f"results/{self.scale}/{name}".rstrip("/")

    @property
    def dataset(self) -> str:
        return self.path("dataset.json")

    @property
    def runs(self) -> str:
        return self.path("runs.csv")

    @property
    def report(self) -> str:
        return self.path("report.html")

    def download(self, file: str) -> str:
        return self.path(f"orlib/{file}.txt")

    def instance(self, key: str) -> str:
        return self.path(f"instances/{key}.json")

    def facts(self, key: str) -> str:
        return self.path(f"facts/{key}.json")

    def record(self, key: str, algorithm: str) -> str:
        return self.path(f"records/{key}/{algorithm}.json")

    def certificate(self, key: str) -> str:
        return self.path(f"certificates/{key}.json")

    def cache(self, key: str, job: str) -> str:
        return self.path(f"cache/{key}/{job}")

    def log(self, name: str) -> str:
        return self.path(f"logs/{name}.log")
