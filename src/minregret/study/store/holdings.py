"""The documents of a plan's runs, whether they came from a results folder or from an archive."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from minregret.study.store import machine
from minregret.study.store.plan import Job, Plan
from minregret.study.store.records import Certificate, Document, Facts, Record
from minregret.study.store.replays import Group, Replay


@dataclass
class Holdings:
    """By the instance's key, and for a record also by the algorithm."""

    plan: Plan
    facts: dict[str, Facts] = field(default_factory=dict)
    records: dict[tuple[str, str], Record] = field(default_factory=dict)
    certificates: dict[str, Certificate] = field(default_factory=dict)

    def records_of(self, key: str) -> dict[str, Record]:
        names = self.plan.algorithms(self.plan.recipes[key])
        return {name: self.records[key, name] for name in names if (key, name) in self.records}

    def documents(self) -> Iterator[tuple[str, Document, Job]]:
        """Each with its instance's key, and with the job that would make it today."""
        plan, recipes = self.plan, self.plan.recipes
        for key, facts in self.facts.items():
            yield key, facts, plan.make(recipes[key])
        for (key, label), record in self.records.items():
            yield key, record, plan.solve(recipes[key], label)
        for key, certificate in self.certificates.items():
            yield key, certificate, plan.certify(recipes[key])

    def is_current(self, key: str, label: str) -> bool:
        """Whether today's code would make this record, or a replay has carried it over."""
        record, job = self.records[key, label], self.plan.solve(self.plan.recipes[key], label)
        return self.plan.replays.answers(key, record, job.task, record.instance_checksum)

    def replay_of(self, key: str, label: str) -> Replay | None:
        """The replay, if any, that the tables and the report name for this run.

        It has carried the run over, or else it has shown that the run is of earlier code.
        """
        record = self.records[key, label]
        groups = (Group.of(key, record, code) for code in self._later_codes(key, label))
        found = filter(None, (self.plan.replays.found.get(it) for it in groups if it.old != it.new))
        return max(found, key=lambda replay: replay.carries(record), default=None)

    def _later_codes(self, key: str, label: str) -> Sequence[str]:
        return [self.plan.solve(self.plan.recipes[key], label).code]

    def is_stranded(self, key: str) -> bool:
        """In a `staged` scale: the instance is unfinished, and another processor began it."""
        records, planned = self.records_of(key), self.plan.algorithms(self.plan.recipes[key])
        if not self.plan.config.get("staged") or len(records) == len(planned):
            return False
        return any(record.cpu != machine.processor() for record in records.values())

    @property
    def is_complete(self) -> bool:
        solved = all((recipe.key, name) in self.records for recipe, name in self.plan.runs())
        return solved and all(recipe.key in self.certificates for recipe in self.plan.studied)

    @property
    def extent(self) -> str:
        planned = sum(1 for _ in self.plan.runs())
        return (
            f"{len(self.records):,} of {planned:,} runs, with {len(self.certificates):,} "
            f"of {len(self.plan.studied):,} instances certified"
        )
