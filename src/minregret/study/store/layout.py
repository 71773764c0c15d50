"""Where the workflow reads and writes."""

from dataclasses import dataclass

from minregret.study.design.runs import Part

# In the place of an instance's key, this turns each path below into a Snakemake pattern.
ANY = "{family}/{instance}"


@dataclass(frozen=True)
class Layout:
    """The files of one scale, relative to the working directory. A `key` is family/instance."""

    scale: str
    root: str = "results"

    def path(self, name: str = "") -> str:
        return f"{self.root}/{self.scale}/{name}".rstrip("/")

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
        return self.path(f"public/{file}" if "/" in file else f"orlib/{file}.txt")

    def instance(self, key: str) -> str:
        return self.path(f"instances/{key}.json")

    def facts(self, key: str) -> str:
        return self.path(f"facts/{key}.json")

    def record(self, key: str, algorithm: str) -> str:
        return self.path(f"records/{key}/{algorithm}.json")

    def certificate(self, key: str, part: str = Part.ALL) -> str:
        return self.path(f"certificates/{key}{'' if part == Part.ALL else f'/{part}'}.json")

    def collection(self, family: str, part: str) -> str:
        return self.path(f"collected/{family}/{part}.json")

    def statistics(self, family: str) -> str:
        return self.path(f"statistics/{family}.json")

    @property
    def partial_mark(self) -> str:
        """A marker file. The target `partial` wrote the outputs that are no newer than it."""
        return self.path(".partial")

    def cache(self, key: str, job: str) -> str:
        return self.path(f"cache/{key}/{job}")

    def log(self, name: str) -> str:
        return self.path(f"logs/{name}.log")

    def solve_log(self, key: str, label: str) -> str:
        return self.log(f"{key}/solve_{label}")
