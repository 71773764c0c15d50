"""Compare two folders of results: regrets, statuses, verdicts and times."""

import argparse
from pathlib import Path

from minregret.answers.documents import json_text
from minregret.cli import options
from minregret.cli.reply import Exit, Reply


def add_arguments(parser: argparse.ArgumentParser) -> None:
    for name in ("old", "new"):
        help = "a scale's folder, a copy of one, or an archive"
        parser.add_argument(name, type=Path, metavar=name.upper(), help=help)
    options.add_json(parser)


def run(arguments: argparse.Namespace) -> Reply:
    options.require_workflow("diff")
    from minregret.study.analysis.difference import difference, read_results
    from minregret.study.analysis.difference_text import document, summary

    found = difference(read_results(arguments.old), read_results(arguments.new))
    text = json_text(document(found)) if arguments.json else summary(found)
    return Reply(text, Exit.DIFFERENT if found.disagreements else Exit.SUCCESS)
