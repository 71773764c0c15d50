"""Carry out one run, and make its record. A limit is a result; a crash or Ctrl-C is none."""

import math
from dataclasses import asdict

import numpy as np

from minregret.core.problem import Problem
from minregret.errors import InputError
from minregret.result import Result, Status
from minregret.runtime.solving import Limits, run_algorithm
from minregret.study.store import machine
from minregret.study.store.losses import REGRET, measure_of, turned
from minregret.study.store.records import Record, Task


def record_of(task: Task, problem: Problem, checksum: str) -> Record:
    seed = task.get("seed", 0)
    start = problem.vector(task["start"]) if "start" in task else None
    if start is not None and (cause := problem.violation(start)):
        raise InputError(f"the solution in the folder `start` is not feasible: {cause}")
    result = run_algorithm(
        problem, task["algorithm"], task["settings"], limits_of(task), seed, start=start
    )
    return as_record(task, problem, result, checksum)


def limits_of(task: Task) -> Limits:
    seconds, megabytes = task["time_limit"] or math.inf, task["memory_limit_mb"] or math.inf
    return Limits(seconds, megabytes, task.get("gap", 0), task.get("threads", 1))


def as_record(task: Task, problem: Problem, result: Result, checksum: str) -> Record:
    if result.status is Status.INTERRUPTED:
        raise KeyboardInterrupt
    measure, evaluation = measure_of(problem), result.evaluation
    amounts = problem.chosen_amounts(result.x, result.values) if evaluation else []
    return Record(
        task=task,
        instance_checksum=checksum,
        status=result.status.value,
        objective=result.objective,
        solution=result.solution,
        regret=turned(result.score, measure),
        regret_at_least=turned(evaluation.score_shown, measure) if evaluation else None,
        lower_bound=turned(result.score_bound, measure),
        measure=None if measure == REGRET else measure,
        amounts=list(map(list, amounts)) or None,
        seconds=result.seconds,
        cpu_seconds=result.cpu_seconds,
        peak_memory_mb=result.peak_memory_mb,
        counters={str(name): np.asarray(n).item() for name, n in result.counters.items()},
        phases={name: asdict(timing) for name, timing in result.phases.items()},
        note=result.note,
        versions=machine.versions(machine.SOLVERS),
        cpu=machine.processor(),
        build_seconds=result.build_seconds,
        model_value=result.model_value,
        trace=[[round(seconds, 6), turned(score, measure)] for seconds, score in result.trace],
        needs=asdict(result.needs),
    )
