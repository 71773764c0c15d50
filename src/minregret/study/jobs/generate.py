"""Make one instance of a family of the thesis."""

import hashlib
from pathlib import Path

from minregret.errors import InputError
from minregret.formats.instance import Instance
from minregret.formats.orlib import read_orlib
from minregret.problems.program import BinaryProgram
from minregret.problems.tree import ShortestPathTree
from minregret.study import generators
from minregret.study.jobs.storage import store
from minregret.study.records import NOT_DOWNLOADED, Task


def run(task: Task, instance_file: Path, facts_file: Path, download: Path | None = None) -> None:
    store(build(task, download), task, instance_file, facts_file)


def build(task: Task, download: Path | None = None) -> Instance:
    about = {key: value for key, value in task.items() if key != "code"}
    if task["family"] != "orlib":
        return Instance(_generated(task), about)
    real = download if download and _is_real(download, task["sha256"]) else None
    return Instance(_orlib(task, real), about | {"stand_in": real is None})


def _generated(task: Task) -> BinaryProgram | ShortestPathTree:
    draw = task["b"], generators.generator_for(task["name"], task["seed"]), task["rule"]
    if task["family"] == "shunji":
        return generators.shunji(task["rows"], task["columns"], task["density"], *draw)
    if task["family"] == "random":
        return generators.random_graph(task["nodes"], task["density"], *draw)
    return generators.layered_graph(task["nodes"], task["width"], *draw)


def _orlib(task: Task, real: Path | None) -> BinaryProgram:
    if real is not None:
        matrix, costs = read_orlib(real)
    else:
        # Seeded by the file's name: like a real file, a stand-in is the same for every b.
        rng = generators.generator_for(task["file"], task["seed"])
        matrix = generators.covering_matrix(task["rows"], task["columns"], task["density"], rng)
        costs = generators.uniform_costs(task["columns"], rng)
    rng = generators.generator_for(task["name"], task["seed"])
    lower, upper = generators.intervals(costs, task["b"], rng, task["rule"])
    return BinaryProgram.covering(matrix, lower, upper)


def _is_real(download: Path, sha256: str) -> bool:
    content = download.read_bytes()
    if content == NOT_DOWNLOADED:
        return False
    if hashlib.sha256(content).hexdigest() != sha256:
        raise InputError("wrong checksum: delete the file, and it is fetched again", download)
    return True
