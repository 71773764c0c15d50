"""Which of a plan's files are there and current, judged by their content."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from minregret.study.design.grid import Recipe
from minregret.study.design.runs import Part
from minregret.study.store import cache
from minregret.study.store.holdings import Holdings
from minregret.study.store.plan import Job, Plan
from minregret.study.store.records import Certificate, Damaged, Document, Facts, Record
from minregret.study.store.replays import under_code_of

Kind = TypeVar("Kind", bound=Document)


class Shelf:
    """It reads a file when first asked, and gives None unless the file is current.

    So is a file that a replay has carried over, and with `any_code` one that a replay could.
    """

    def __init__(self, plan: Plan, any_code: bool = False) -> None:
        self.plan, self._any_code = plan, any_code
        self.stale: list[str] = []  # made by other code or settings, or for another instance
        self.damaged: dict[str, Damaged] = {}
        self._read: dict[str, Document | None] = {}

    def facts(self, recipe: Recipe) -> Facts | None:
        must_be_real = recipe.download and self.plan.replaces_stand_ins

        def is_current(facts: Facts) -> bool:
            made_so = self._answers(recipe, facts, self.plan.make(recipe), facts)
            return made_so and not (facts.stand_in and must_be_real)

        return self._current(Facts, self.plan.layout.facts(recipe.key), is_current)

    def record(self, recipe: Recipe, label: str) -> Record | None:
        path = self.plan.layout.record(recipe.key, label)
        return self._about(recipe, Record, path, self.plan.solve(recipe, label))

    def finished(self, recipe: Recipe, label: str) -> Record | None:
        """Also a run that only the cache still has."""
        if (record := self.record(recipe, label)) or not (facts := self.facts(recipe)):
            return record
        folder = Path(self.plan.layout.cache(recipe.key, f"solve_{label}"))
        return cache.find(folder, self.plan.solve(recipe, label).task, facts.instance_checksum)

    def certificate(self, recipe: Recipe, part: Part) -> Certificate | None:
        """It may be older than some of the instance's records, and lack their solutions."""
        path = self.plan.layout.certificate(recipe.key, part)
        return self._about(recipe, Certificate, path, self.plan.certify(recipe))

    def is_certified(self, recipe: Recipe, part: Part) -> bool:
        records = [self.record(recipe, label) for label in self.plan.algorithms(recipe, part)]
        certificate = self.certificate(recipe, part)
        return bool(certificate and all(each and certificate.covers(each) for each in records))

    def _about(self, recipe: Recipe, kind: type[Kind], path: str, job: Job) -> Kind | None:
        if (facts := self.facts(recipe)) is None:
            return None
        return self._current(kind, path, lambda it: self._answers(recipe, it, job, facts))

    def _answers(self, recipe: Recipe, document: Document, job: Job, facts: Facts) -> bool:
        task = under_code_of(document, job.task) if self._any_code else job.task
        return self.plan.replays.answers(recipe.key, document, task, facts.instance_checksum)

    def _current(self, kind: type[Kind], path: str, test: Callable[[Kind], bool]) -> Kind | None:
        if path not in self._read:
            self._read[path] = None
            try:
                if test(document := kind.read(Path(path))):
                    self._read[path] = document
                else:
                    self.stale.append(path)
            except FileNotFoundError:
                pass
            except Damaged as error:
                self.damaged[path] = error
        found = self._read[path]
        return found if isinstance(found, kind) else None


class Survey(Holdings):
    """All that has finished and is current, with each instance's widest certificate."""

    def __init__(self, plan: Plan, any_code: bool = False) -> None:
        super().__init__(plan)
        self.shelf = shelf = Shelf(plan, any_code)
        for recipe in plan.studied:
            if facts := shelf.facts(recipe):
                self.facts[recipe.key] = facts
            for label in plan.algorithms(recipe):
                if record := shelf.finished(recipe, label):
                    self.records[recipe.key, label] = record
            for part in plan.certified_parts(recipe):
                if certificate := shelf.certificate(recipe, part):
                    self.certificates[recipe.key] = certificate
