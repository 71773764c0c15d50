"""From records and certificates to the rows that the analysis reads."""

import csv
import io
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, fields
from pathlib import Path
from typing import Any

from minregret.files import write_atomically
from minregret.study.analysis.dataset import MISSING, Dataset, Run
from minregret.study.design.grid import Recipe
from minregret.study.store.holdings import Holdings
from minregret.study.store.provenance import Provenance, provenance_now
from minregret.study.store.records import Record, digest

FORMULA_STARTS = tuple("=+-@\t\r")


def dataset_of(survey: Holdings, provenance: Provenance | None = None) -> Dataset:
    runs = (run for recipe in survey.plan.recipes.values() for run in rows_of(survey, recipe))
    return Dataset(survey.plan.config, provenance or provenance_now(), tuple(runs))


def write_runs(path: Path, dataset: Dataset) -> None:
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(field.name for field in fields(Run))
    writer.writerows(map(_cell, astuple(run)) for run in dataset.runs)
    write_atomically(path, stream.getvalue())


def _cell(value: object) -> object:
    """A spreadsheet would run the name =1+1 as a formula."""
    is_formula = isinstance(value, str) and value.lstrip(" ").startswith(FORMULA_STARTS)
    return f"'{value}" if is_formula else value


def rows_of(holdings: Holdings, recipe: Recipe, labels: Sequence[str] = ()) -> Iterator[Run]:
    shared = {
        "family": recipe.family.name,
        "instance": recipe.name,
        "kind": recipe.kind,
        "time_limit": holdings.plan.time_limit(recipe),
        **recipe.columns,
    }
    if facts := holdings.facts.get(recipe.key):
        known = ("rows", "variables", "nodes", "stand_in")
        shared |= {name: getattr(facts, name) for name in known}
        shared["checksum"] = facts.instance_checksum
    certificate = holdings.certificates.get(recipe.key)
    proofs = certificate.solutions if certificate else {}
    charged = set()
    for algorithm in labels or holdings.plan.algorithms(recipe):
        outcome: dict[str, Any] = {"status": MISSING}
        if record := holdings.records.get((recipe.key, algorithm)):
            outcome = outcome_of(record)
            if proof := proofs.get(key := digest(record.solution)):
                outcome |= _certified(record, proof) | _worst_case(proof.get("worst_case"))
                # Equal solutions were certified once, so the column adds up to the time spent.
                outcome["certify_cpu_seconds"] = 0.0 if key in charged else proof["cpu_seconds"]
                charged.add(key)
        yield Run(algorithm=algorithm, **shared, **outcome)


def outcome_of(record: Record) -> dict[str, Any]:
    copied = "status objective regret regret_at_least lower_bound seconds cpu_seconds cpu"
    more = "peak_memory_mb", "build_seconds", "model_value"
    outcome = {name: getattr(record, name) for name in [*copied.split(), *more]}
    outcome |= {name: record.counters.get(name) for name in ("cuts", "kept", "freed")}
    for name in ("preprocess", "solve"):
        outcome[f"{name}_seconds"] = record.phases.get(name, {}).get("seconds")
    return outcome


def _certified(record: Record, proof: Mapping[str, Any]) -> dict[str, Any]:
    """Short of an exact value, the run's own bounds and the recomputed ones both hold."""
    low, high = proof["regret_at_least"], proof["regret"]
    if not proof["exact"]:
        assert record.regret is not None and record.regret_at_least is not None
        high = min(high, record.regret)
        low = min(high, max(low, record.regret_at_least))
    return {"regret_at_least": low, "regret": high, "certified": proof["exact"]}


def _worst_case(proof: Mapping[str, Any] | None) -> dict[str, Any]:
    if proof is None:
        return {}
    return {
        "worst_case": proof["regret"],
        "worst_case_at_least": proof["regret_at_least"],
        "worst_case_certified": proof["exact"],
    }
