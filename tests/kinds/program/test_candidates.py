"""`exact` proves only valid bounds while the regret of its best solution is still in doubt."""

import math
from contextlib import suppress

import numpy as np
import pytest
from enumeration import all_regrets, feasible_points, random_program

from minregret.core.limits import CloseEnough, Cores, Deadline, TimeUp
from minregret.core.oracle import Answer
from minregret.core.scaling import TOLERANCE, normalise
from minregret.engine import deepening
from minregret.kinds.program import compiled_search
from minregret.kinds.program.master.separating import SeparatingMaster
from minregret.kinds.program.oracle import ProgramOracle
from minregret.kinds.program.scenario import kernels
from minregret.kinds.program.structure import detect
from minregret.search import Search

SEEDS = [seed for seed in range(54) if seed % 6 != 5]
SLACK = 3 * TOLERANCE
FEW_PASSES = 10**7  # of work


class Grudging:
    """Wherever a request allows it, it gives a poor solution and no proof."""

    def __init__(self, problem, seed):
        self.points, self.rng = feasible_points(problem) > 0, np.random.default_rng(seed)
        self.work = 0

    def improve(self, request, best):
        values = self.points @ request.costs
        enough = np.flatnonzero(values <= min(request.enough, best.value))
        if len(enough) == 0:
            return Answer(self.points[values.argmin()], values.min(), values.min())
        choice = self.rng.choice(enough)
        return Answer(self.points[choice], values[choice], values.min() - 50)


class Countdown(Deadline):
    """It expires at a given reading, so that a run stops at the same place on any machine."""

    def __init__(self, readings):
        super().__init__()
        self.readings = readings

    @property
    def expired(self):
        self.readings -= 1
        return self.readings < 0


@pytest.fixture
def run(monkeypatch):
    """Checks every state that a solve reports, and returns the last."""
    monkeypatch.setattr(deepening, "WORK_BETWEEN_OFFERS", 1)
    monkeypatch.setattr(deepening, "START_COSTS", 0)
    certify, doubted = SeparatingMaster.certify, []
    monkeypatch.setattr(
        SeparatingMaster, "certify", lambda self: [doubted.append(self.candidate), certify(self)]
    )

    def run(seed, threads=1, gap=0.0, readings=10**5, start=False):
        problem = normalise(random_program(seed, size=8))[0]
        regrets, states = all_regrets(problem), []
        monkeypatch.setattr(kernels, "solver_for", lambda _: Grudging(problem, seed))
        oracle = ProgramOracle(detect(problem), Grudging(problem, seed))
        oracle.cores, optimum = Cores(threads), min(regrets.values())
        search = Search(problem, oracle, Countdown(readings), report=states.append, gap=gap)
        with suppress(TimeUp, CloseEnough):
            if start:
                search.evaluate(np.array(sorted(regrets, key=regrets.get)[:2][-1]) > 0)
            compiled_search.prove(search)
        for state in states:
            regret = regrets[tuple(state.best.solution.astype(int))]
            assert state.lower_bound <= optimum + SLACK
            assert state.best.low - SLACK <= regret <= state.best.high + SLACK
        return search.progress

    yield run
    assert any(doubted)


@pytest.mark.parametrize("threads", [1, 2])
def test_the_optimum_is_proven(run, threads):
    assert all(run(seed, threads).optimal for seed in SEEDS[::threads])


def test_also_from_a_start(run):
    assert all(run(seed, start=True).optimal for seed in SEEDS[::2])


@pytest.mark.parametrize("threads", [1, 2])
def test_also_when_a_candidate_is_examined_after_every_pass(run, monkeypatch, threads):
    monkeypatch.setattr(compiled_search, "EXAMINATION_SHARE", 1e6)
    assert all(run(seed, threads).optimal for seed in SEEDS[threads::2])


def test_also_when_the_tree_is_renewed_with_a_candidate_in_hand(run, monkeypatch):
    def is_outdated(master):
        return bool(master._candidates) and master.tree.work < FEW_PASSES

    def renewed(master, renew=SeparatingMaster.renew):
        renew(master)
        master.charge(FEW_PASSES)

    def explored(master, *arguments, explore=SeparatingMaster.explore, **options):
        assert master.hope == math.inf or not master._sketching  # a root holds for every point
        return explore(master, *arguments, **options)

    monkeypatch.setattr(SeparatingMaster, "is_outdated", property(is_outdated))
    monkeypatch.setattr(SeparatingMaster, "renew", renewed)
    monkeypatch.setattr(SeparatingMaster, "explore", explored)
    assert all(run(seed).optimal for seed in SEEDS)


def test_also_when_time_runs_short_with_a_candidate_in_hand(run, monkeypatch):
    def is_late(master):
        return bool(master._candidates or master._certified)

    monkeypatch.setattr(SeparatingMaster, "_is_late", property(is_late))
    assert all(run(seed).optimal for seed in SEEDS[::2])


@pytest.mark.parametrize("threads", [1, 2])
def test_a_gap_is_met(run, threads):
    for seed in SEEDS[threads::2]:
        progress = run(seed, threads, gap=0.2)
        assert progress.lower_bound >= 0.8 * progress.best.high - SLACK


def test_a_deadline_at_any_moment_leaves_valid_bounds(run):
    stopped = [not run(seed, readings=math.ceil(1.1**seed)).optimal for seed in SEEDS]
    assert any(stopped) and not all(stopped)
