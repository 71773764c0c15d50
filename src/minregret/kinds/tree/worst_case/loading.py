"""Call each kernel for trees once, so that no solve compiles or loads one on its clock."""

from functools import cache

import numpy as np

from minregret.core.limits import Deadline
from minregret.engine.notice import announcing_compilation
from minregret.kinds.tree.oracle import TreeOracle
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.kinds.tree.worst_case.branch_and_price import prove
from minregret.kinds.tree.worst_case.scorer import small_problem
from minregret.search import Search


@cache
@announcing_compilation()
def _load() -> None:
    problem = small_problem()
    prove(Search(problem, TreeOracle(problem), Deadline(), rng=np.random.default_rng(0)))


def load_kernels(problem: ShortestPathTree | None = None) -> None:
    _load()


if __name__ == "__main__":
    load_kernels()
