"""An answer as the content of a file, in the format that the file's suffix asks for."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from minregret.answers import layout
from minregret.answers.documents import frontier_document, json_text, result_document
from minregret.errors import InputError

if TYPE_CHECKING:
    from minregret.answers.answer import Answer
    from minregret.core.problem import Problem

JSON, OTHERS = ("", ".json"), (".csv", ".xlsx", ".html")
MOST_ROWS = 1_000_000


def check_format(path: Path, problem: Problem | None = None) -> None:
    """Refuse before the solve what could not be written after it."""
    if (suffix := path.suffix.lower()) not in JSON + OTHERS:
        cause = "--output writes a page (.html), a workbook (.xlsx), a .csv or a .json"
        raise InputError(cause, path)
    if suffix == ".xlsx" and problem and problem.size > MOST_ROWS:
        raise InputError(f"a workbook holds at most {MOST_ROWS:,} items: save a .csv", path)
    if suffix in OTHERS[1:]:
        layout.library("seaborn", f"a {suffix} file with its charts")


def json_of(answer: Answer, warnings: Sequence[str]) -> str:
    document = frontier_document if answer.is_frontier else result_document
    return json_text(document(answer.problem, answer, warnings))


def content_of(
    answer: Answer,
    path: Path,
    source: str = "",
    warnings: Sequence[str] = (),
    limited: Sequence[str] = (),
) -> str | bytes | None:
    """The content of the file `path`, or None if its format needs a solution and there is none.

    `source` names the problem's file, and `limited` the columns that --limit names in it.
    """
    if (suffix := path.suffix.lower()) in JSON:
        return json_of(answer, warnings)
    if answer.solution is None:
        return None
    from minregret.answers.handover import brief, page, workbook
    from minregret.answers.plans import plan_text

    if suffix == ".csv":
        return plan_text(answer.problem, answer.solution, answer.values)
    is_page = suffix == ".html"
    sections = brief.sections(answer, warnings, limited, with_values=not is_page)
    title = f"Plan for {layout.name(source)}" if source else "Plan"
    return page.whole(title, sections) if is_page else workbook.whole(title, sections)
