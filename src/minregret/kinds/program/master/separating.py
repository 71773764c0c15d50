"""The master problem of `exact`, whose rows (4.1) cut fractional points too."""

import math
import time
from typing import NamedTuple, Self

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import TimeUp
from minregret.core.oracle import Request
from minregret.core.scaling import just_below
from minregret.core.scoring import WorstCase
from minregret.engine.branch_and_bound import BranchAndBound, Root
from minregret.kinds.program.master.fallbacks import fallbacks_for, slopes_with
from minregret.kinds.program.master.replacements import replacements_for
from minregret.kinds.program.master.tree import CALL_WORK, MasterTree
from minregret.kinds.program.oracle import ProgramOracle
from minregret.kinds.program.scenario.compiled_solver import lists_points, scenario_tree
from minregret.kinds.program.structure import Structure
from minregret.search import Search

GRID = 200  # a fractional point's scenario is rounded to this many steps of the widest interval
LEAST_VIOLATION = 0.002  # as a share of the incumbent's regret
SEPARATION_SHARE = 0.3  # of all work
FREE_SEPARATION_WORK = 100_000_000
CUT_EFFORT = 2_000_000  # a better adversary gives a stronger cut, so the first is not taken
CANDIDATE_EFFORT = 300_000_000  # after this, an adversary is rarely bettered
EVALUATION_SHARE = 0.3  # of the time left
PROOF_RESERVE = 3  # the time kept for a candidate's proof, as a multiple of an earlier proof's
# The most points that a node lists to find its adversary: with one row, and with several.
RIVAL_POINTS = 500, 30_000
RIVAL_POOL_SIZE = 200  # a node finds its own rows, so old ones are worth less


class AdversaryRow(NamedTuple):
    """θ ≤ side + slopes·x, from this adversary and its fallbacks or replacements."""

    slopes: Floats
    side: float
    adversary: Mask
    moves: dict[int, int]


class SeparatingMaster(MasterTree):
    is_bold = True
    may_replace = True  # whether its adversaries may replace covering columns

    def __init__(self, search: Search, oracle: ProgramOracle, proof_seconds: float = 0.0) -> None:
        """A regret that is hard to prove is left to `certify`, until time runs short.

        Time is short once less than `EVALUATION_SHARE` of it is left, and less than a reserve for
        such a proof. `proof_seconds` is what an earlier one took, or infinite if none has ended.
        """
        self._search, self._oracle, structure = search, oracle, oracle.structure
        pool = RIVAL_POOL_SIZE if lists_points(structure) else None
        super().__init__(
            structure, structure.useful, search.deadline, search.problem.integral, pool
        )
        self._paid_work, self._sketching = 0, False
        self.cores = oracle.cores
        self._fallbacks = fallbacks_for(structure)
        is_plain = self._fallbacks is None and self.may_replace
        self._replacements = replacements_for(structure) if is_plain else None
        # Twins, the copies on other threads, share these lists. Each twin has the first `_known`
        # rows in its own tree.
        self._rows: list[AdversaryRow] = []
        self._credit = [float(FREE_SEPARATION_WORK)]  # the work that separation may still do
        self._spare_oracles: list[ProgramOracle] = []
        self._known = 0
        self._candidates: list[WorstCase] = []
        self._certified: set[bytes] = set()
        self._reserve = PROOF_RESERVE * proof_seconds
        self._late = search.deadline.sooner(share=1 - EVALUATION_SHARE)
        self._counted_cuts = 0

    def tree_for(self, structure: Structure) -> BranchAndBound:
        self._structure, tree = structure, super().tree_for(structure)
        if lists_points(structure):
            costs = self.program.lower / self.unit, self.width / self.unit
            most = RIVAL_POINTS[self.program.matrix.shape[0] > 1]
            least = LEAST_VIOLATION * self._search.upper_bound
            tree.face(scenario_tree(structure), *costs, most, least)
        return tree

    @property
    def is_outdated(self) -> bool:
        """Whether the oracle has rows that this tree lacks.

        Asking also lets the oracle look for such rows.
        """
        self._oracle.strengthen(self.work, self.deadline)
        return self._oracle.structure is not self._structure

    def renew(self) -> None:
        """Move to a tree with the oracle's rows."""
        self.count_cuts()
        work, self.tree = self.tree.work, self.tree_for(self._oracle.structure)
        self.tree.charge(work)
        self._known = self._counted_cuts = 0
        self._spare_oracles.clear()
        self.catch_up()

    @property
    def cutoff(self) -> float:
        """Unlike other cutoffs it can rise: when `certify` finds the candidate worse than hoped."""
        return min(self._search.proof_cutoff, self.hope)

    @property
    def candidate(self) -> WorstCase | None:
        """A solution that beats the incumbent, unless it has a better adversary than was found."""
        best = min(self._candidates, key=lambda regret: regret.low, default=None)
        return best if best is not None and best.low < self._search.upper_bound else None

    @property
    def hope(self) -> float:
        """The cutoff if the candidate's apparent regret is right, or infinity without a candidate.

        The search skips the points above this value, so it proves no higher bound.
        """
        if (candidate := self.candidate) is None:
            return math.inf
        return just_below(self._search.sufficient_for(candidate.low), self.integral)

    @property
    def _is_late(self) -> bool:
        return self._late.expired and self.deadline.left(self._reserve) < self._reserve

    def nominate(self, regret: WorstCase) -> None:
        """Make the solution a candidate, unless its regret is proved."""
        if not regret.exact:
            self._candidates.append(regret)

    def examine(self, effort: int) -> None:
        """Give the candidate more work, which may prove its regret or find a better adversary."""
        if effort <= CANDIDATE_EFFORT or (candidate := self.candidate) is None or self._is_late:
            return
        began = time.monotonic()
        regret = self._oracle.regret(candidate.solution, self.deadline, -math.inf, effort)
        if regret.exact:
            self._reserve = min(self._reserve, PROOF_RESERVE * (time.monotonic() - began))
        self._candidates.clear()
        self.nominate(max(regret, candidate, key=lambda each: each.low))
        self._take(regret)

    def certify(self) -> None:
        """Prove the candidate's regret, or that it does not beat the incumbent."""
        if (candidate := self.candidate) is not None:
            self._certified.add(candidate.solution.tobytes())
            self._take(
                self._oracle.regret(candidate.solution, self.deadline, self._search.upper_bound)
            )
        self._candidates.clear()

    def should_stop(self) -> bool:
        is_due = self.candidate is not None and self._is_late
        return self.deadline.expired or is_due or self.is_outdated

    @property
    def work(self) -> int:
        return self.tree.work + self._oracle.work

    def cut(self, adversary: Mask, at: Mask) -> None:
        """(4.1): θ ≤ Σ (l + (u - l) x) y, or a row that is at least as tight at the point `at`.

        It is valid for any feasible y, optimal or not.
        """
        self._add(self._row(adversary, at.astype(np.float64)))

    def _row(self, adversary: Mask, x: Floats) -> AdversaryRow:
        moves = self._fallbacks.moves(adversary, x) if self._fallbacks else {}
        if self._replacements:
            slopes = self._replacements.slopes(adversary, x, self.expanded(self.tree.prospects))
        else:
            slopes = slopes_with(self.program, adversary, moves)
        certain = self._oracle.completion(adversary, self.deadline).cost
        side = float(self.program.lower[adversary].sum()) + certain
        return AdversaryRow(slopes, side, adversary, moves)

    def _add(self, cut: AdversaryRow) -> None:
        self._rows.append(cut)
        self._search.count("cuts")
        self.catch_up()

    def count_cuts(self) -> None:
        """Add the cuts that the kernel has found by itself to the search's count."""
        if new := self.tree.rival_cuts - self._counted_cuts:
            self._search.count("cuts", new)
            self._counted_cuts += new

    def catch_up(self) -> None:
        for cut in self._rows[self._known :]:
            self.install(cut)
            self._known += 1
        super().catch_up()

    def install(self, cut: AdversaryRow) -> None:
        self.bound_theta(cut.slopes, cut.side)

    def twin(self) -> Self:
        twin = super().twin()
        try:
            twin._oracle = self._spare_oracles.pop()
        except IndexError:
            twin._oracle = self._oracle.twin()
        twin._paid_work = twin.work
        twin._counted_cuts = twin.tree.rival_cuts
        return twin

    def retire(self) -> None:
        self.count_cuts()
        self._earn()
        super().retire()
        self._spare_oracles.append(self._oracle)

    def charge(self, work: int) -> None:
        super().charge(work)
        self._paid_work += work

    def _earn(self) -> float:
        self._credit[0] += SEPARATION_SHARE * (self.work - self._paid_work)
        self._paid_work = self.work
        return self._credit[0]

    def relax(self) -> Root:
        """The root's bound, from cuts that cost little.

        Candidates are set aside, or the root would hold only for the points that beat them.
        """
        candidates, self._candidates = self._candidates, []
        none, self._sketching = np.zeros(self.columns.sum(), dtype=bool), True
        self.explore(none, none, math.inf, work=0, cut_depth=0)
        self._candidates, self._sketching = candidates, False
        return self.tree.root

    def try_scenario(self, costs: Floats, effort: int) -> None:
        """Between passes, take a good solution of the scenario like any point of a search."""
        solution = self._oracle.answer(Request(costs, self.deadline, math.inf, effort)).solution
        if solution is not None and not solution[~self.columns].any():
            self.target = math.inf
            self.integer_point(solution[self.columns])

    def integer_point(self, solution: Mask) -> None:
        """Find an adversary against the point, and add its row.

        Any adversary will do that lifts the point's regret above the target, or to the incumbent's.
        Where none is found soon, the point becomes the candidate, which lowers the cutoff below it.
        """
        solution, deadline = self.expanded(solution), self.deadline
        if self._oracle.completion(solution, deadline).cost == math.inf:
            return
        if self.target == math.inf:  # no proof rests on this search
            deadline = deadline.sooner(share=EVALUATION_SHARE)
        regret = self._oracle.regret(solution, deadline, -math.inf, CUT_EFFORT)
        enough = min(self.target, self._search.upper_bound)
        if not self._sketching and not regret.exact and regret.low <= self.cutoff:
            if self._is_late or solution.tobytes() in self._certified:
                regret = self._oracle.regret(solution, deadline, enough)
            else:
                regret = self._oracle.regret(solution, deadline, -math.inf, CANDIDATE_EFFORT)
                self.nominate(regret)
        self._take(regret)

    def _take(self, regret: WorstCase) -> None:
        self._search.offer(regret)
        if not regret.exact and self.deadline.expired:
            raise TimeUp
        self.cut(regret.adversary, regret.solution)

    def fractional_point(self, values: Floats) -> bool:
        if self._earn() < 0:
            return False
        x, before = self.expanded(values), self._oracle.work
        costs = self.program.lower + self.width * x
        if not self.program.further_costs.any():
            costs = np.rint(costs * GRID / self.unit)
        adversary = self._oracle.answer(Request(costs, self.deadline, math.inf)).solution
        self._credit[0] -= self._oracle.work - before + CALL_WORK
        ceiling = values[-1] * self.unit - LEAST_VIOLATION * self._search.upper_bound
        if adversary is None:
            return False
        cut = self._row(adversary, x)
        if cut.side + (cut.slopes * x).sum() >= ceiling:
            return False
        self._add(cut)
        return True
