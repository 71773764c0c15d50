"""The two outputs of the rule compile_kernels, which must come first and yet rerun no solve.

Solves wait for GATE. It always exists, since Snakemake reruns all that follows a missing input
once it has made it. The collections ask for COMPILED, and its absence is what starts the rule. Had
the rule a reason of its own to run, Snakemake would not look for the reasons of the jobs after it.
"""

from pathlib import Path

from minregret.study.design.sources import PACKAGE
from minregret.study.store.machine import library_versions
from minregret.study.store.plan import Job
from minregret.study.store.records import digest

GATE, COMPILED = ".minregret/kernels.gate", ".minregret/kernels.compiled"


def compilation() -> Job:
    """Numba's cache goes by the kernels' paths and their very bytes, comments included."""
    files = sorted(PACKAGE.glob("engine/kernels/*.py"))
    sources = {str(file): file.read_text("utf-8") for file in files}
    stamp = digest([sources, library_versions(["numba", "numpy"])])
    return Job("compile_kernels", {}, {"sources": stamp})


def prepare_marks() -> None:
    Path(GATE).open("a").close()
    if (mark := Path(COMPILED)).exists() and mark.read_text() != compilation().context["sources"]:
        mark.unlink()
