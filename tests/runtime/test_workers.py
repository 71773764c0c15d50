"""Both kinds of worker keep the same limits. Only the spawned one exists on macOS and Windows."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest
from enumeration import random_program

from minregret import InputError, SolverError, evaluate, from_arcs, solve
from minregret.runtime.watchdog import watch
from minregret.search import Search

TREE = from_arcs([("r", "a", 0, 3), ("r", "b", 0, 6), ("a", "b", 0, 1)])


@pytest.fixture(params=["fork", "spawn"])
def worker(request, monkeypatch):
    monkeypatch.setenv("MINREGRET_WORKER", request.param)


def watched(work, seconds=60, megabytes=10**6):
    return watch(lambda: work, None, seconds, megabytes, lambda *_: None)


def test_work_that_hangs_is_ended_and_its_last_report_stays(worker):
    outcome = watched(lambda report: (report(os.getpid()), time.sleep(3600)), seconds=0.5)
    assert outcome.stopped_by == "time_limit" and outcome.seconds >= 0.49
    assert not psutil.pid_exists(outcome.state)


def test_work_that_swells_is_ended(worker):
    limit = watched(lambda report: None).peak_memory_mb + 100
    outcome = watched(lambda report: [b"x" * 2**28, time.sleep(3600)], megabytes=limit)
    assert outcome.stopped_by == "memory_limit" and outcome.peak_memory_mb > limit


def test_ctrl_c_keeps_the_last_report(worker):
    def work(report):
        report("so far")
        time.sleep(0.3)
        for pid in (os.getpid(), os.getppid()):  # as a terminal sends it
            os.kill(pid, signal.SIGINT)
        time.sleep(3600)

    outcome = watched(work)
    assert (outcome.stopped_by, outcome.state) == ("interrupted", "so far")


@pytest.mark.parametrize(
    ("work", "cause"),
    [(lambda _: 1 / 0, "ZeroDivisionError"), (lambda _: os.kill(os.getpid(), 9), "SIGKILL")],
)
def test_a_crash_is_an_error(worker, work, cause):
    with pytest.raises(SolverError, match=cause):
        watched(work)


def test_preparing_is_off_both_clocks(worker):
    def prepare():
        end = time.process_time() + 1
        while time.process_time() < end:
            pass
        return lambda report: report("done")

    outcome = watch(prepare, None, 0.9, 10**6, lambda *_: None)
    assert (outcome.stopped_by, outcome.state) == (None, "done") and outcome.cpu_seconds < 0.9


def test_without_fork_a_solve_gives_scips_optimum(monkeypatch):
    problem = random_program(2, size=18)
    optimum = solve(problem, "bc").regret
    monkeypatch.delattr(os, "fork")
    result = solve(problem, "exact", time_limit=60)
    assert (result.status, result.regret) == ("optimal", optimum)
    assert evaluate(TREE, [1, 1, 0]).regret == 6


def test_a_script_needs_no_main_guard_and_leaves_no_worker_when_killed(worker, tmp_path):
    (tmp_path / "script.py").write_text(
        "import os, time\n"
        "from minregret.runtime.watchdog import watch\n"
        "def tick(seconds, pid):\n"
        "    if pid: print(pid, flush=True)\n"
        "watch(lambda: lambda send: (send(os.getpid()), time.sleep(600)), 0, 1e6, 1e6, tick)\n"
    )
    with subprocess.Popen([sys.executable, tmp_path / "script.py"], stdout=subprocess.PIPE) as run:
        child = psutil.Process(int(run.stdout.readline()))
        run.kill()
    end = time.monotonic() + 60
    while is_alive(child):
        assert time.monotonic() < end
        time.sleep(0.05)


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_an_unknown_kind_of_worker_is_refused(monkeypatch):
    monkeypatch.setenv("MINREGRET_WORKER", "thread")
    with pytest.raises(InputError, match="MINREGRET_WORKER must be spawn or fork"):
        solve(TREE)


def test_bad_input_stays_bad_input_when_it_shows_in_preparing(worker):
    def prepare():
        raise InputError("the cause", "a file", 3)

    with pytest.raises(InputError, match="a file, line 3: the cause"):
        watch(prepare, None, 60, 10**6, lambda *_: None)


def test_a_tiny_program_needs_no_worker_and_keeps_its_limits(monkeypatch):
    problem = random_program(2, size=12)
    optimum = solve(problem, "bc").regret
    monkeypatch.setattr(os, "fork", None)
    assert solve(problem).regret == optimum
    hurried = solve(problem, time_limit=1e-9)
    assert hurried.status == "time_limit" and hurried.lower_bound <= optimum <= hurried.regret

    monkeypatch.setattr(Search, "evaluate", lambda *_: signal.raise_signal(signal.SIGINT))
    interrupted = solve(problem)
    assert interrupted.status == "interrupted" and interrupted.regret >= optimum
