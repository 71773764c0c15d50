"""The generated instances, each from the task of its recipe."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import sparse

from minregret.core.arrays import Indices
from minregret.core.problem import Problem
from minregret.inputs.files.instance import Instance
from minregret.kinds.program.problem import BinaryProgram
from minregret.study.design import generators

Task = Mapping[str, Any]


def shunji(task: Task) -> Instance:
    size = task["rows"], task["columns"], task["density"]
    return Instance(generators.shunji(*size, *_draw(task)), task)


def random(task: Task) -> Instance:
    return _graph(generators.random_graph(task["nodes"], task["density"], *_draw(task)), task)


def layered(task: Task) -> Instance:
    return _graph(generators.layered_graph(task["nodes"], task["width"], *_draw(task)), task)


def _graph(problem: Problem, task: Task) -> Instance:
    """A variation may ask for another objective than the thesis's."""
    return Instance(problem.with_objective(task.get("objective", "induced")), task)


def stand_in(task: Task) -> Instance:
    """Seeded by the file's name: like a real OR-Library file, it is the same for every b."""
    rng = generators.generator_for(task["file"], task["seed"])
    matrix = generators.covering_matrix(task["rows"], task["columns"], task["density"], rng)
    problem = with_intervals(task, matrix, generators.uniform_costs(task["columns"], rng))
    return Instance(problem, {**task, "stand_in": True})


def with_intervals(task: Task, matrix: sparse.csr_array, costs: Indices) -> BinaryProgram:
    return BinaryProgram.covering(matrix, *generators.intervals(costs, *_draw(task)))


def _draw(task: Task) -> tuple[float, np.random.Generator, str]:
    return task["b"], generators.generator_for(task["name"], task["seed"]), task["rule"]
