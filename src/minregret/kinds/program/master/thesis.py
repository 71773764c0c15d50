"""The master problem of a 0-1 program under interval regret, as the thesis states it."""

import numpy as np

from minregret.kinds.program.models import master
from minregret.kinds.program.structure import Pattern, detect
from minregret.search import Search
from minregret.settings import MASTER
from minregret.uncertainty.intervals import MIDPOINT, UPPER
from minregret.uncertainty.master import Master, MasterModel


class ThesisMaster(Master):
    """The master without dominated columns. `solver` is a value of the setting `master`."""

    def __init__(self, search: Search, solver: str = MASTER.default) -> None:
        self._solver_name = solver
        super().__init__(search)

    def _build(self) -> None:
        problem, structure = self._search.problem, detect(self._search.problem)
        # Once some variables are fixed to zero, a dominated column may be needed, because its
        # replacements may be among them. So all free columns are kept then.
        free = structure.useful if self._search.free.all() else self._search.free
        if self._solver_name == "compiled" and free.any():  # it needs a column to branch on
            from minregret.kinds.program.master.compiled import RowsMaster  # it loads Numba

            self._model = MasterModel(problem.model, np.arange(problem.size), problem.size)
            self.solver = RowsMaster(structure, free)
            self._add_first_cuts()
        else:
            starts = list(map(self._search.solve_scenario, (MIDPOINT, UPPER)))
            self._give_to_scip(master(problem, starts, free))
            if structure.pattern is Pattern.COVERING and self._solver_name != "scip-defaults":
                self.solver.for_covering()
