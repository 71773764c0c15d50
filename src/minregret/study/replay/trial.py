"""Make one group's sample again, and compare it with what was recorded."""

import math
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any
from uuid import uuid4

from minregret.study.replay.sampling import Case
from minregret.study.replay.versions import RunJob, Version
from minregret.study.store import machine
from minregret.study.store.holdings import Holdings
from minregret.study.store.plan import Plan
from minregret.study.store.provenance import provenance_now
from minregret.study.store.records import Certificate, Facts, Record
from minregret.study.store.replays import Group, Replay

COMPARED = ("status", "regret", "regret_at_least", "lower_bound", "model_value")
# Threads, or a step that looks at the clock, can change these between two runs of the same code.
UNSTEADY = ("solution", "counters")
# A run counts for the ratio from this time on, and there is no ratio below the total.
LEAST_SECONDS, LEAST_TOTAL_SECONDS = 0.1, 1.0
# A run that ended by itself is the same under any limit that is long enough. This ends a hang.
PATIENCE_FACTOR, PATIENCE_SECONDS = 20, 60


class Refusal(Exception):
    """The sample shows a change, or cannot show that there is none."""


class Trial:
    """`here` is today's plan, which says where the downloads are. Trials share `scratch`."""

    def __init__(self, holdings: Holdings, here: Plan, scratch: Path, old: Version | None) -> None:
        self._holdings, self._here, self._scratch, self._version = holdings, here, scratch, old
        self._new: RunJob
        self._old: RunJob | None

    def replay(self, group: Group, cases: list[Case], seed: int) -> Replay:
        sample: list[dict[str, Any]] = []
        made = asdict(provenance_now()) | {"cpu": machine.processor(), "seed": seed}
        name = self._version.name if self._version else ""
        replay = Replay(
            **group._asdict(), refusal="", sample=sample, ratio=None, old_code=name, made=made
        )
        if not cases:
            return replace(replay, refusal="a limit stopped each of them, so none can be repeated")
        with ExitStack() as children:
            self._new = children.enter_context(Version().jobs())
            self._old = children.enter_context(self._version.jobs()) if self._version else None
            check = {"generate": self._instance, "certify": self._regret}.get(group.job, self._run)
            for case in cases:
                sample.append({"case": case.name})
                try:
                    sample[-1] |= check(case)
                except Refusal as refusal:
                    return replace(replay, refusal=f"{case.name}: {refusal}")
            replay = replace(replay, ratio=_ratio(sample))
            if self._old and replay.old_times:  # a busy moment must not decide: time them again
                for case, entry in zip(cases, sample, strict=True):
                    for run, name in ((self._old, "old_seconds"), (self._new, "seconds")):
                        entry[name] = min(entry[name], self._solve(run, case).seconds)
            return replace(replay, ratio=_ratio(sample))

    def _instance(self, case: Case) -> dict[str, Any]:
        self._generate(case.key)
        return {}

    def _regret(self, case: Case) -> dict[str, Any]:
        assert isinstance(case.document, Certificate) and case.run
        folder, key = self._scratch / uuid4().hex, case.run.plan_digest
        case.run.write(folder / "run")
        paths = (folder / name for name in ("cache", "output", "run"))
        self._new("certify", case.job.task, self._file(case.key), *paths)
        old, new = case.document.solutions[key], Certificate.read(folder / "output").solutions[key]
        for before, now in ((old, new), (old.get("worst_case"), new.get("worst_case"))):
            if before and not (now and _overlap(before, now)):
                raise Refusal(f"its regret was certified as {before}, and is now {now}")
        return {}

    def _run(self, case: Case) -> dict[str, Any]:
        recorded = case.document
        assert isinstance(recorded, Record)
        new = self._solve(self._new, case)
        changes = _changes(recorded, new)
        entry = {
            "seconds": new.seconds,
            **({"files_read": new.files_read} if new.files_read else {}),
        }
        if not self._old:
            if changes:
                raise Refusal(f"{_told(changes)}. Without the old code, that may also be a tie")
            return entry
        old = self._solve(self._old, case)
        if changes and (changes := _changes(old, new)):
            unsteady = _changes(old, self._solve(self._old, case))
            if lasting := {
                n: changes[n] for n in changes if n not in UNSTEADY or n not in unsteady
            }:
                aside = ". The old code does not repeat its own result either" * bool(unsteady)
                raise Refusal(_told(lasting) + aside)
        ties = list(_changes(recorded, new))
        return entry | {"old_seconds": old.seconds, "ties": ties}

    def _solve(self, run: RunJob, case: Case) -> Record:
        recorded = case.document
        assert isinstance(recorded, Record)
        task = {**recorded.task}
        if run is self._new:
            task["code"] = case.job.code
        if least := (recorded.needs or {}).get("time_limit"):
            task["time_limit"] = PATIENCE_FACTOR * least + PATIENCE_SECONDS
        folder = self._scratch / uuid4().hex
        self._holdings.facts[case.key].write(folder / "facts")
        paths = (folder / name for name in ("facts", "cache", "output"))
        run("solve", task, self._file(case.key), *paths)
        return Record.read(folder / "output")

    def _file(self, key: str) -> Path:
        """The instance: the one among the results if it is the same, or else one made again."""
        layout, checksum = self._here.layout, self._holdings.facts[key].instance_checksum
        for facts, instance in (
            (Path(layout.facts(key)), Path(layout.instance(key))),
            (self._scratch / f"{key}.facts", self._scratch / f"{key}.json"),
        ):
            found = Facts.cached(facts)
            if found and found.instance_checksum == checksum and instance.exists():
                return instance
        return self._generate(key)

    def _generate(self, key: str) -> Path:
        plan, old = self._holdings.plan, self._holdings.facts[key]
        recipe, paths = plan.recipes[key], [self._scratch / f"{key}.{x}" for x in ("json", "facts")]
        if recipe.download and not old.stand_in:
            paths.append(self._here.fetched(recipe.download, self._scratch / "downloads"))
        self._new("generate", plan.make(recipe).task, *paths)
        if replace(Facts.read(paths[1]), task=old.task) != old:
            raise Refusal("the instance comes out with another checksum or size")
        return paths[0]


def _changes(old: Record, new: Record) -> dict[str, str]:
    pairs = {name: (getattr(old, name), getattr(new, name)) for name in (*COMPARED, *UNSTEADY)}
    return {
        name: "its solution is another"
        if name == "solution"
        else f"{name} was {one}, and is {other}"
        for name, (one, other) in pairs.items()
        if not _is_same(one, other)
    }


def _told(changes: Mapping[str, str]) -> str:
    return "; ".join(changes.values())


def _is_same(one: Any, other: Any) -> bool:
    """A sum of fractions may round otherwise after a refactoring."""
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-9)
    return one == other


def _overlap(one: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    """Two proofs of one regret. If both are exact, this says that they are equal."""
    low = max(one["regret_at_least"], other["regret_at_least"])
    high = min(one["regret"], other["regret"])
    return low <= high or _is_same(low, high)


def _ratio(sample: list[dict[str, Any]]) -> float | None:
    """The new code's time over the old code's."""
    pairs = [(each["seconds"], each["old_seconds"]) for each in sample if "old_seconds" in each]
    timed = [pair for pair in pairs if max(pair) >= LEAST_SECONDS]
    new, old = (sum(pair[side] for pair in timed) for side in (0, 1))
    return round(new / old, 3) if old and max(new, old) >= LEAST_TOTAL_SECONDS else None
