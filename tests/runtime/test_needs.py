"""A run says under which other limits it would have been the same run."""

import random
import time
from contextlib import suppress
from types import SimpleNamespace

import numpy as np
import pytest
from enumeration import random_program

from minregret import registry, solve
from minregret.algorithms import am
from minregret.core import limits
from minregret.core.limits import Deadline, Dependence
from minregret.runtime import worker
from minregret.study.design.generators import random_graph


def readings(seed, time_limit, clock):
    """A made-up algorithm on a made-up clock: what it read, and the least limit for that."""
    rng, dependence, clock.now = random.Random(seed), Dependence(), 1000.0
    deadlines, seen = [Deadline.of_run(time_limit, dependence)], []
    for _ in range(12):
        clock.now += rng.random()
        deadline, action = rng.choice(deadlines), rng.randrange(5)
        if action == 0:
            deadlines.append(deadline.sooner(share=rng.choice([0, 0.1, 0.5, 0.95])))
        elif action == 1:
            deadlines.append(Deadline.after(deadline.left(at_most=6) / 2))
        elif action == 2:
            seen.append(deadline.left(at_most=2))
        elif action == 3:
            with deadline.lent() as seconds:
                wanted = rng.random()
                seen.append(min(seconds, wanted))
                clock.now += seen[-1]
        seen.append(deadline.expired)
    return seen, dependence.least


def test_every_limit_from_the_least_gives_the_same_readings(monkeypatch):
    clock = SimpleNamespace()
    monkeypatch.setattr(limits, "time", SimpleNamespace(monotonic=lambda: clock.now))
    free = tight = 0
    for seed in range(400):
        seen, least = readings(seed, (5, 20, 100)[seed % 3], clock)
        if least is not None:
            free += 1
            for other in (least + 1e-6, 2 * least + 1, np.inf):
                assert readings(seed, other, clock)[0] == pytest.approx(seen)
            tight += readings(seed, 0.9 * least, clock)[0] != seen
    assert 100 < free < 400 and tight > free / 2


@pytest.mark.parametrize("reading", ["remaining", "end"])
def test_an_algorithm_that_asks_for_the_time_left_is_tied_to_its_limit(reading):
    dependence = Dependence()
    getattr(Deadline.of_run(60, dependence).sooner(share=0.5), reading)
    assert dependence.least is None


@pytest.mark.usefixtures("without_enumeration")
@pytest.mark.parametrize("kind", registry.KINDS)
def test_no_algorithm_of_ours_depends_on_a_limit_that_is_far_away(kind):
    tree = random_graph(12, 0.5, 0.9, np.random.default_rng(0))
    problem = tree if kind == "tree" else random_program(2, size=12)
    for name in registry.algorithms(kind):
        result = solve(problem, name, time_limit=10**6)
        assert result.seconds <= result.needs.time_limit < 10**6, name
        assert result.needs.memory_limit_mb >= result.peak_memory_mb


def test_a_stopped_run_is_tied_to_the_limit_that_stopped_it():
    graph = random_graph(300, 1.0, 0.9, np.random.default_rng(0))
    assert solve(graph, "sba", time_limit=1e-9).needs.time_limit is None
    refused = solve(graph, "milp", 600, memory_limit=4000, tree_reductions=False)
    assert refused.needs.memory_limit_mb is None and refused.needs.time_limit < 600


def needs_of(algorithm, monkeypatch, **limits):
    monkeypatch.setattr(registry, "load_for", lambda *_: algorithm)
    return solve(random_program(2, size=8), "am", **limits).needs


def test_a_killed_run_still_tells_the_memory_that_it_was_granted(monkeypatch):
    def algorithm(search):
        search.require_memory(3000, "a model")
        time.sleep(3600)

    needs = needs_of(algorithm, monkeypatch, time_limit=0.1, memory_limit=6000)
    assert (needs.time_limit, needs.memory_limit_mb) == (None, 3000)


def test_a_run_that_works_around_a_refusal_is_tied_to_its_memory_limit(monkeypatch):
    def algorithm(search):
        with suppress(limits.TooLarge):
            search.require_memory(10**7, "a model")
        am.solve(search)

    assert needs_of(algorithm, monkeypatch).memory_limit_mb is None


def test_a_run_that_is_killed_after_its_last_report_is_tied_to_its_time_limit(monkeypatch):
    serve = worker._serve
    monkeypatch.setattr(
        worker, "_serve", lambda work, send: serve(lambda s: (work(s), time.sleep(9)), send)
    )
    assert needs_of(am.solve, monkeypatch, time_limit=0.5).time_limit is None
