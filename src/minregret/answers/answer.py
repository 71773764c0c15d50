"""A result that knows its problem, and so can explain itself."""

from __future__ import annotations

from dataclasses import dataclass, fields
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from minregret.answers import criteria, layout
from minregret.answers.blocks import Block, as_text
from minregret.answers.midpoint import midpoint_plan
from minregret.answers.summary import frontier_summary, result_summary
from minregret.errors import InputError
from minregret.result import Result

if TYPE_CHECKING:
    from minregret.core.problem import Problem
    from minregret.runtime.solving import Limits


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Answer(Result):
    """What `solve` and `frontier` return."""

    problem: Problem
    limits: Limits
    is_frontier: bool = False

    @classmethod
    def of(cls, result: Result, **context: Any) -> Answer:
        return cls(**{each.name: getattr(result, each.name) for each in fields(Result)}, **context)

    @cached_property
    def usual(self) -> Result | None:
        """The best plan at the nominal costs, which the explanation shows beside this one."""
        return None if self.solution is None else midpoint_plan(self.problem, [self], self.limits)

    @property
    def blocks(self) -> list[Block]:
        if self.is_frontier:
            return frontier_summary(self.problem, self)
        return result_summary(self.problem, self, self.usual)

    def __str__(self) -> str:
        return as_text(self.blocks).rstrip("\n")

    def __repr__(self) -> str:
        if self.solution is None:
            return f"<Result {self.status}: no solution>"
        score = criteria.guarantee(self.problem, self.evaluation)
        chosen = f"{len(self.solution):,} of {layout.counted(self.problem.size, '0-1 variable')}"
        return f"<Result {self.status}: {criteria.score_noun(self.problem)} {score}, {chosen}>"

    def _repr_html_(self) -> str:
        from minregret.answers.handover.page import fragment

        return fragment(self.blocks)

    def to_frame(self) -> Any:
        """A DataFrame with a row for each variable, chosen or not."""
        from minregret.answers.items import item_columns, name_columns

        pandas = layout.library("pandas", "to_frame")
        labels, columns = item_columns(self.problem, self._solved())
        names = name_columns(self.problem, labels)
        index = (
            pandas.Index(labels, name="variable")
            if len(names) == 1
            else pandas.MultiIndex.from_arrays(list(names.values()), names=list(names))
        )
        return pandas.DataFrame(columns, index)

    def write_to(self, model: Any) -> None:
        """Give the solution's values to the variables of the model that `from_model` has read."""
        from minregret.answers.items import item_columns
        from minregret.inputs.models.libraries import write_values

        labels, columns = item_columns(self.problem, self._solved())
        write_values(model, dict(zip(map(str, labels), columns["value"].tolist(), strict=True)))

    def save(self, path: str | PathLike[str]) -> None:
        """Write the answer to a file as --output does, in the format that the suffix asks for."""
        from minregret.answers.saving import check_format, content_of
        from minregret.core.files import write_atomically

        check_format(path := Path(path), self.problem)
        if (content := content_of(self, path)) is None:
            self._solved()
        else:
            write_atomically(path, content)

    def _solved(self) -> Answer:
        if self.solution is None:
            raise InputError(f"the result has no solution: its status is {self.status}")
        return self
