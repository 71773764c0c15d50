"""The option --output, and the reply of the commands that have it."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from minregret.answers.blocks import as_text
from minregret.answers.saving import check_format, content_of, json_of
from minregret.answers.summary import ending
from minregret.cli import console
from minregret.cli.destination import Destination
from minregret.cli.reply import Exit, Reply

if TYPE_CHECKING:
    from minregret.answers.answer import Answer


def add_output(parser: argparse.ArgumentParser) -> None:
    words = "also save a page (.html), a workbook (.xlsx), the plan (.csv) or the JSON object"
    parser.add_argument("--output", type=Path, metavar="FILE", help=words)


def checked_output(arguments: argparse.Namespace, inputs: tuple[Path, ...]) -> Destination | None:
    if not arguments.output:
        return None
    destination = Destination(arguments.output, arguments.force, inputs)
    check_format(arguments.output)
    return destination


def reply(answer: "Answer", arguments: argparse.Namespace, output: Destination | None) -> Reply:
    files, warnings = {}, arguments.warnings
    limited = [column for column, _ in arguments.limit or ()]
    if output and (
        content := content_of(answer, output.path, arguments.file.name, warnings, limited)
    ):
        files[output] = content
    elif output:
        console.tell(f"warning: there is no solution, so {output.path} was not written")
    if arguments.json:
        text = json_of(answer, warnings)
    else:
        text = as_text(answer.blocks) + ending(answer.problem, warnings)
    return Reply(text, Exit.NO_SOLUTION if answer.solution is None else Exit.SUCCESS, files)
