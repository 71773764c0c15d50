"""Check a proof from solve --proof, in exact arithmetic and without any solver."""

import argparse
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import minregret
from minregret.answers import layout
from minregret.answers.documents import json_text, remarks
from minregret.cli import console, options
from minregret.cli.reply import Exit, Reply
from minregret.errors import InputError
from minregret.result import Status

if TYPE_CHECKING:
    from minregret.proofs.verifying import Verification

_VERDICTS = {
    Status.OPTIMAL: "the solution is optimal",
    Status.FEASIBLE: "the solution is feasible, and these bounds hold",
    Status.INFEASIBLE: "no solution meets the constraints",
}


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
        refusal = json_text({"verified": False, "error": str(error)} | about)
        return Reply(refusal if arguments.json else "", Exit.REFUSED)
    if arguments.json:
        return Reply(json_text({"verified": True} | asdict(found) | about))
    return Reply(_summary(found) + layout.remarks(problem.left_out, arguments.warnings))


def _summary(found: "Verification") -> str:
    from minregret.kinds.tree.problem import OBJECTIVES

    entries = [("Verified", _VERDICTS[found.status])]
    if found.objective:
        entries = [
            ("Verified", f"{_VERDICTS[found.status]} for the {found.objective} objective"),
            ("Objective", f"{found.objective}: {OBJECTIVES[found.objective]['objective']}"),
        ]
    if found.solution is not None:
        at_most = "" if found.status is Status.OPTIMAL else "at most "
        uncovered = "" if found.covers_lower_bound else " (proofs do not cover it for a tree)"
        entries += [
            ("Solution", layout.listing(found.solution)),
            ("Regret", f"{at_most}{found.regret}"),  # in full: a rounded bound may be false
            ("Lower bound", f"{found.lower_bound}{uncovered}"),
        ]
    return layout.labelled(entries)
