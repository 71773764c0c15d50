"""Solve an archived run again, and compare."""

from minregret.core.problem import Problem
from minregret.result import Status
from minregret.study.audit.findings import Finding, Topic, checked, unchecked
from minregret.study.design.families import THESIS_ALGORITHMS
from minregret.study.store.measuring import record_of
from minregret.study.store.records import Record

OTHER_TIE = "another processor took another path, to a result that fits the archived bounds"
OTHER_CODE = "today's code took another path, to a result that fits the archived bounds"


def repeat(subject: str, old: Record, is_current: bool, problem: Problem, slack: float) -> Finding:
    """A run that a replay has carried over is current, so today's code must repeat it."""
    new = record_of(old.task, problem, old.instance_checksum)
    if fault := _crossing(old, new, slack):
        return checked(Topic.REPEATS, subject, fault)
    if new.status in (Status.TIME_LIMIT, Status.MEMORY_LIMIT):
        return unchecked(Topic.REPEATS, "it reached its limit on this machine")
    fault = _difference(old, new, slack)
    if fault and new.cpu != old.cpu:  # rounding decides between equally good solutions
        return unchecked(Topic.REPEATS, OTHER_TIE)
    if fault and not is_current:
        return unchecked(Topic.REPEATS, OTHER_CODE)
    return checked(Topic.REPEATS, subject, fault)


def _crossing(old: Record, new: Record, slack: float) -> str | None:
    """What no tie and no limit can explain."""
    for one, other in ((old, new), (new, old)):
        if other.regret is None:
            continue
        if one.status == Status.INFEASIBLE or one.floor > other.regret + slack:
            return f"it was {_result(old)}, and is now {_result(new)}"
    return None


def _difference(old: Record, new: Record, slack: float) -> str | None:
    if old.status != new.status or abs((old.regret or 0) - (new.regret or 0)) > slack:
        return f"it was {_result(old)}, and is now {_result(new)}"
    # The path of our own methods depends on the time that is left.
    for counter in ("cuts", "kept") if old.task["algorithm"] in THESIS_ALGORITHMS else ():
        if (before := old.counters.get(counter)) != (now := new.counters.get(counter)):
            return f"it had {before} {counter}, and now has {now}"
    return None


def _result(record: Record) -> str:
    return f"{record.status} with regret {record.regret} and bound {record.lower_bound}"
