"""The plug-ins through which SCIP calls back into Python."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import pyscipopt
from pyscipopt import SCIP_EVENTTYPE, SCIP_RESULT, SCIP_STAGE

from minregret.core.arrays import Floats
from minregret.core.rows import Row


class Guard:
    """Catches an exception in a callback, stops SCIP, and raises the exception afterwards.

    SCIP itself would print the exception and go on, perhaps to a false proof.
    """

    def __init__(self, scip: pyscipopt.Model) -> None:
        self._scip = scip
        self.error: BaseException | None = None

    @contextmanager
    def catching(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            self.error = self.error or error
            self._scip.interruptSolve()

    def reraise(self) -> None:
        error, self.error = self.error, None
        if error is not None:
            raise error


class Watcher(pyscipopt.Eventhdlr):
    """Passes on each new incumbent and each better bound."""

    def __init__(self, guard: Guard, read: Callable[[Any], Floats]) -> None:
        self._guard, self._read = guard, read
        self.on_solution: Callable[[Floats], object] | None = None
        self.on_bound: Callable[[float], object] | None = None

    def eventinit(self) -> None:
        if self.on_solution:
            self.model.catchEvent(SCIP_EVENTTYPE.BESTSOLFOUND, self)
        if self.on_bound:
            # Not DUALBOUNDIMPROVED: that also fires between nodes, when the tree lacks one.
            self.model.catchEvent(SCIP_EVENTTYPE.LPEVENT, self)

    def eventexec(self, event: Any) -> None:
        # After an error, nodes may have been dropped unexamined.
        if self._guard.error is not None:
            return
        with self._guard.catching():
            if event.getType() == SCIP_EVENTTYPE.BESTSOLFOUND:
                if self.on_solution:
                    self.on_solution(self._read(self.model.getBestSol()))
            elif self.on_bound and self._searching():
                self.on_bound(self.model.getDualbound())

    def _searching(self) -> bool:
        """Whether SCIP is still searching, so that its bound is valid.

        At a limit SCIP drops its node before it queues a copy, and reports a false bound in
        between.
        """
        return self.model.getStage() == SCIP_STAGE.SOLVING and self.model.getStatus() == "unknown"


class LazyRows(pyscipopt.Conshdlr):
    """Shows each integer point to the separator, and adds its rows to the running search."""

    def __init__(
        self,
        guard: Guard,
        variables: list[pyscipopt.Variable],
        cutoff: Callable[[], float],
        separate: Callable[[Any], Row],
        add: Callable[[Row], object],
    ) -> None:
        self._guard, self._variables = guard, variables
        self._cutoff, self._separate, self._add = cutoff, separate, add
        self._waiting: list[Row] = []  # SCIP takes no row while it checks a solution

    def conscheck(self, constraints: Any, solution: Any, *flags: Any) -> dict[str, Any]:
        if self._guard.error is None and self.model.getStage() == SCIP_STAGE.SOLVING:
            with self._guard.catching():
                if self.model.getSolObjVal(solution) < self._cutoff():
                    self._waiting.append(self._separate(solution))
        return {"result": SCIP_RESULT.INFEASIBLE}

    def conssepalp(self, *arguments: Any) -> dict[str, Any]:
        added = bool(self._waiting)
        with self._guard.catching():
            self._flush()
        return {"result": SCIP_RESULT.CONSADDED if added else SCIP_RESULT.DIDNOTFIND}

    def consenfolp(self, *arguments: Any) -> dict[str, Any]:
        if self._guard.error is None:
            with self._guard.catching():
                # A waiting row may cut this point off already: if not, SCIP will ask again.
                if not self._waiting:
                    self._waiting.append(self._separate(None))
                self._flush()
                return {"result": SCIP_RESULT.CONSADDED}
        return {"result": SCIP_RESULT.CUTOFF}

    def consenfops(self, *arguments: Any) -> dict[str, Any]:
        """The LP has failed, so branch without it. A node whose x is fixed is just that point."""
        if self._guard.error is None:
            with self._guard.catching():
                if self.model.getPseudoBranchCands()[1]:
                    return {"result": SCIP_RESULT.INFEASIBLE}
                self._waiting.append(self._separate(None))
        return {"result": SCIP_RESULT.CUTOFF}

    def conslock(self, constraint: Any, lock_type: Any, positive: int, negative: int) -> None:
        """A row that is yet to come may bound any variable from either side."""
        locks = positive + negative
        for variable in self._variables:
            self.model.addVarLocksType(variable, lock_type, locks, locks)

    def _flush(self) -> None:
        while self._waiting:
            self._add(self._waiting.pop())
        cutoff = self._cutoff()
        if cutoff < self.model.getObjlimit():
            self.model.setObjlimit(cutoff)
