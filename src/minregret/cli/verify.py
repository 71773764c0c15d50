"""Check a proof from solve --proof, in exact arithmetic and without any solver."""

import argparse
from dataclasses import asdict
from pathlib import Path

import minregret
from minregret.answers.documents import json_text, remarks
from minregret.answers.summary import ending, verification_summary
from minregret.cli import console, options
from minregret.cli.reply import Exit, Reply
from minregret.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_problem(parser)
    parser.add_argument("--proof", type=Path, required=True, help="from solve --proof")
    options.add_json(parser)


def run(arguments: argparse.Namespace) -> Reply:
    if arguments.objective == "worst-case":
        raise InputError("proofs cover only the induced regret of a tree: leave out --objective")
    problem = options.read_problem(arguments)
    about = remarks(problem, arguments.warnings)
    try:
        found = minregret.verify(problem, arguments.proof)
    except minregret.ProofError as error:
        console.tell(f"error: with this problem and these options, the proof fails at {error}")
        refusal = {"verified": False, "error": str(error)} | about
        return Reply(json_text(refusal) if arguments.json else "", Exit.REFUSED)
    if arguments.json:
        return Reply(json_text({"verified": True} | asdict(found) | about))
    return Reply(verification_summary(problem, found) + ending(problem, arguments.warnings))
