"""Which of a plan's files are there and current, judged by their content."""

from collections import Counter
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
        self.stale = Counter[str]()  # how many files are out of date for each reason
        self.has_old_code = False  # whether any is out of date only because the code has changed
        self.damaged: dict[str, Damaged] = {}
        self._read: dict[str, Document | None] = {}

    def facts(self, recipe: Recipe) -> Facts | None:
        must_be_real = recipe.download and self.plan.replaces_stand_ins

        def objection(facts: Facts) -> str | None:
            if facts.stand_in and must_be_real:
                return "OR-Library's files now replace the stand-ins"
            return self._objection(recipe, facts, self.plan.make(recipe), facts)

        return self._current(Facts, self.plan.layout.facts(recipe.key), objection)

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
        return self._current(kind, path, lambda it: self._objection(recipe, it, job, facts))

    def _objection(self, recipe: Recipe, document: Document, job: Job, facts: Facts) -> str | None:
        """Why the document is out of date, or None if it is current."""
        answers, checksum = self.plan.replays.answers, facts.instance_checksum
        by_its_code = under_code_of(document, job.task)
        if answers(recipe.key, document, by_its_code if self._any_code else job.task, checksum):
            return None
        if document.instance_checksum != checksum:
            return "an instance has changed"
        name = job.settings.get("label", f"the rule {job.name}").partition(".")[0]
        if answers(recipe.key, document, by_its_code, checksum):
            self.has_old_code = True
            return f"the code of {name}, or a library that it uses, has changed"
        return f"the settings, limits or input files of {name} have changed"

    def _current(
        self, kind: type[Kind], path: str, objection: Callable[[Kind], str | None]
    ) -> Kind | None:
        if path not in self._read:
            self._read[path] = None
            try:
                if reason := objection(document := kind.read(Path(path))):
                    self.stale[reason] += 1
                else:
                    self._read[path] = document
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
