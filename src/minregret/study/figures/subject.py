"""What a drawing function receives, and what it hands back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from minregret.study.analysis.marks import Mark
from minregret.study.analysis.outcomes import Case, algorithms_in, planned
from minregret.study.analysis.statistics import Ranking, rank
from minregret.study.design.families import RELAXATIONS, Family


@dataclass(frozen=True)
class Subject:
    family: Family
    cases: Sequence[Case]  # the feasible ones
    config: Mapping[str, Any]
    known_ranking: Ranking | None = None
    compared: tuple[str, ...] = ()  # a comparison's algorithms

    @cached_property
    def heuristics(self) -> tuple[str, ...]:
        """The thesis's heuristics, then every algorithm that has no figure of its own."""
        elsewhere = (*self.family.exact, *self.family.added, *RELAXATIONS)
        others = [a for a in algorithms_in(self.cases, self.config) if a not in elsewhere]
        return planned(self.cases, dict.fromkeys([*self.family.heuristics, *others]))

    @cached_property
    def ranking(self) -> Ranking:
        return self.known_ranking or rank(self.cases, self.family.heuristics, self.config)


@dataclass(frozen=True)
class Footnote:
    text: str
    marks: frozenset[Mark] = frozenset()


class NothingToDraw(Exception):
    """The figure shows this message in place of a plot."""
