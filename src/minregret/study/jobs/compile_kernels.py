"""Compile the solver's kernels, so that the solves that start together do not each do it.

The rule must come first and yet rerun no solve, so it has two outputs. Solves wait for `gate`. It
always exists, since Snakemake reruns all that follows a missing input once it has made it. The
collections ask for `compiled`, and its absence is what starts the rule. Had the rule a reason of
its own to run, Snakemake would not look for the reasons of the jobs after it.
"""

from pathlib import Path

from minregret.core.files import write_atomically
from minregret.study.design.sources import PACKAGE
from minregret.study.store.machine import library_versions
from minregret.study.store.records import Task, digest


class Marks:
    def __init__(self, folder: Path) -> None:
        self.gate, self.compiled = str(folder / "kernels.gate"), str(folder / "kernels.compiled")

    def prepare(self) -> None:
        Path(self.gate).parent.mkdir(parents=True, exist_ok=True)
        Path(self.gate).open("a").close()
        if (mark := Path(self.compiled)).exists() and mark.read_text() != _stamp():
            mark.unlink()


def run(task: Task, gate: Path, mark: Path) -> None:
    # Imported here, since the Snakefile loads this module while it plans.
    from minregret.kinds.program.scenario.kernels import load_kernels

    stamp = _stamp()
    load_kernels()
    gate.touch()
    write_atomically(mark, stamp)


def _stamp() -> str:
    """Numba's cache goes by the kernels' paths and their very bytes, comments included."""
    sources = {str(file): file.read_text("utf-8") for file in PACKAGE.glob("engine/kernels/*.py")}
    return digest([sources, library_versions(["numba", "numpy"])])
