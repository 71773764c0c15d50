"""What replays have found, and so which documents of earlier code count as today's."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from minregret.study.store.own_code import digest_of
from minregret.study.store.records import Damaged, Document, Facts, Record, Sealed, Task

REPLAYS = "replays"  # the folder, in an archive and among a scale's results
MOST_RATIO = 1.5
CODE_KEYS = ("code", "entry")  # the keys of a task that name code, and no setting


class Group(NamedTuple):
    """The documents that one job made of one family with the fingerprint `old`."""

    family: str
    job: str  # generate, certify, or solve_ and an algorithm's name
    old: str
    new: str

    @classmethod
    def of(cls, key: str, document: Document, new: str) -> "Group":
        job = "generate" if isinstance(document, Facts) else "certify"
        if isinstance(document, Record):
            job = f"solve_{document.label.partition('.')[0]}"
        return cls(key.partition("/")[0], job, document.code, document.code_today(new))


@dataclass(frozen=True, kw_only=True)
class Replay(Sealed):
    """Whether a group's new fingerprint stands for its old one. docs/replay.md has the fields."""

    FORMAT = "minregret-replay"

    family: str
    job: str
    old: str
    new: str
    refusal: str
    sample: Sequence[Mapping[str, Any]]
    ratio: float | None
    old_code: str
    made: Mapping[str, Any]

    @property
    def group(self) -> Group:
        return Group(self.family, self.job, self.old, self.new)

    @property
    def same_speed(self) -> bool:
        return self.ratio is not None and 1 / MOST_RATIO <= self.ratio <= MOST_RATIO

    @property
    def old_times(self) -> bool:
        """Whether the runs' times may not hold for today's code.

        That is so if the replay lacked the old code, or measured another speed. Runs that were too
        short to time give no cause for doubt.
        """
        return not self.old_code or not (self.ratio is None or self.same_speed)

    @property
    def weight(self) -> tuple[bool, bool]:
        """Ranks the replays of one group: one that ran the old code wins, and next a refusal."""
        return bool(self.old_code), bool(self.refusal)

    @property
    def is_current(self) -> bool:
        """Whether the files that the replay's runs read are unchanged.

        The new code of a user's algorithm may read files that the old code did not.
        """
        read = (pair for each in self.sample for pair in each.get("files_read", {}).items())
        return all(digest_of(name) == old for name, old in read)

    def carries(self, document: Document) -> bool:
        is_stopped = isinstance(document, Record) and met_a_limit(document)
        return not self.refusal and (self.same_speed or not is_stopped)


def met_a_limit(record: Record) -> bool:
    """Whether a run met a limit, or the share of the time that our algorithm gives to one step."""
    met_share = record.needs is not None and record.needs["time_limit"] is None
    if met_share and record.status != "optimal" and "source" not in record.task:
        return True
    return record.status in ("time_limit", "memory_limit")


def under_code_of(document: Document, task: Task) -> Task:
    made_by = {**document.task, "code": document.code}
    return {**task, **{name: made_by[name] for name in CODE_KEYS if name in made_by}}


class Replays:
    """The replays in one folder. A damaged one carries nothing over."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.damaged: list[Damaged] = []

    @cached_property
    def found(self) -> dict[Group, Replay]:
        replays = []
        for path in sorted(self.folder.glob("*/*.json")):
            try:
                replays.append(Replay.read(path))
            except Damaged as error:
                self.damaged.append(error)
        current = (each for each in replays if each.is_current)
        return {each.group: each for each in sorted(current, key=lambda each: each.weight)}

    def add(self, replays: Iterable[Replay]) -> None:
        for new in replays:
            if new.group not in self.found or new.weight > self.found[new.group].weight:
                name = f"{new.job}.{new.sealed()['checksum'][:12]}.json"
                new.write(self.folder / new.family / name)
                self.found[new.group] = new

    def carrier(self, key: str, document: Document, code: str) -> Replay | None:
        """The replay that carries a document of the instance `key` over to this fingerprint."""
        group = Group.of(key, document, code)
        replay = group.old != group.new and self.found.get(group)
        return replay if replay and replay.carries(document) else None

    def answers(self, key: str, document: Document, task: Task, checksum: str) -> bool:
        """Whether the document is what the task would make, or is carried over as that."""
        if self.carrier(key, document, task["code"]):
            task = under_code_of(document, task)
        return document.answers(task, checksum)
