"""From records and certificates to the rows that the analysis reads."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from minregret.core.files import write_atomically
from minregret.study.analysis.dataset import MISSING, Dataset, Run
from minregret.study.analysis.spreadsheets import csv_text
from minregret.study.design.grid import Recipe
from minregret.study.design.runs import Part
from minregret.study.store.holdings import Holdings
from minregret.study.store.losses import REGRET
from minregret.study.store.provenance import Provenance, provenance_now
from minregret.study.store.records import Record

VARIED = "variations.csv"
OF_REGRET = ("regret", "regret_at_least", "lower_bound", "baseline_regret", "baseline_bound")


def dataset_of(survey: Holdings, provenance: Provenance | None = None) -> Dataset:
    runs = (run for recipe in survey.plan.recipes.values() for run in rows_of(survey, recipe))
    return Dataset.of(survey.plan.config, provenance or provenance_now(), runs)


def write_runs(path: Path, dataset: Dataset) -> None:
    """The variations' runs, if any, go into a file beside it."""
    _write_rows(path, dataset.runs, without="variation")
    if dataset.varied:
        _write_rows(path.with_name(VARIED), dataset.varied)
    else:
        path.with_name(VARIED).unlink(missing_ok=True)


def _write_rows(path: Path, runs: Sequence[Run], without: str = "") -> None:
    columns = [each.name for each in fields(Run) if each.name not in ("counters", "trace", without)]
    columns += ["score", "score_bound"]
    counters = sorted({name for run in runs for name in run.counters})
    heading = columns + ["counter_" * (name in columns) + name for name in counters]
    rows = ([*_cells(run, columns), *map(run.counters.get, counters)] for run in runs)
    write_atomically(path, csv_text([heading, *rows]))


def _cells(run: Run, columns: Sequence[str]) -> list[Any]:
    """A column that is named after the regret shows no other measure."""
    hidden = () if run.measure == REGRET else OF_REGRET
    return [None if name in hidden else getattr(run, name) for name in columns]


def rows_of(
    holdings: Holdings, recipe: Recipe, labels: Sequence[str] = (), part: Part = Part.ALL
) -> Iterator[Run]:
    """If the part is empty, the other runs stand in as missing: a table still gets its rows."""
    plan = holdings.plan
    labels, borrowed = labels or plan.algorithms(recipe, part), plan.borrowed(recipe, part)
    if not labels and not borrowed:
        labels, borrowed = plan.algorithms(recipe), plan.borrowed(recipe)
    facts = holdings.facts.get(recipe.key)
    if plan.baselines and facts:
        plan.baselines.check(recipe, facts.instance_checksum)
    known = plan.baselines.known.get(recipe.key, {}) if plan.baselines else {}
    for run in (*_solved_rows(holdings, recipe, labels), *borrowed):
        yield replace(run, **known)


def _solved_rows(holdings: Holdings, recipe: Recipe, labels: Sequence[str]) -> Iterator[Run]:
    shared = {
        "family": recipe.family.name,
        "instance": recipe.task["name"] if recipe.variation else recipe.name,
        "variation": recipe.variation,
        "kind": recipe.kind,
        **recipe.columns,
    }
    if facts := holdings.facts.get(recipe.key):
        known = ("rows", "variables", "nodes", "stand_in")
        shared |= {name: getattr(facts, name) for name in known}
        shared["checksum"] = facts.instance_checksum
    certificate = holdings.certificates.get(recipe.key)
    proofs = certificate.solutions if certificate else {}
    charged = set()
    for label in labels:
        outcome: dict[str, Any] = {"status": MISSING, "objective": recipe.family.objective}
        if record := holdings.records.get((recipe.key, label)):
            outcome = outcome_of(record)
            if proof := proofs.get(key := record.plan_digest):
                outcome |= _certified(record, proof) | _worst_case(proof.get("worst_case"))
                # Equal solutions were certified once, so the column adds up to the time spent.
                outcome["certify_cpu_seconds"] = 0.0 if key in charged else proof["cpu_seconds"]
                charged.add(key)
            outcome["trace"] = _trace(record, outcome.get("regret"))
            if replay := holdings.replay_of(recipe.key, label):
                is_carried = replay.carries(record)
                outcome |= {"carried_over": is_carried, "time_ratio": replay.ratio}
                outcome["old_times"] = replay.old_times or not is_carried
        if own := holdings.plan.own.get(label):
            outcome |= {"seed": own.seed, "variant": own.variant}
        outcome["time_limit"] = holdings.plan.time_limit(recipe, label)
        yield Run(algorithm=own.name if own else label, **shared, **outcome)


def _trace(record: Record, regret: float | None) -> list[list[float]]:
    """It ends at the certified regret, and no earlier point is below that."""
    if regret is None:
        return []
    *earlier, (last, _) = record.trace or [[record.seconds, regret]]
    return [[seconds, max(value, regret)] for seconds, value in earlier] + [[last, regret]]


def outcome_of(record: Record) -> dict[str, Any]:
    copied = "status objective regret regret_at_least lower_bound seconds cpu_seconds cpu"
    more = "peak_memory_mb", "build_seconds", "model_value"
    outcome = {name: getattr(record, name) for name in [*copied.split(), *more]}
    outcome["measure"] = record.measure or REGRET
    outcome["counters"] = counters = dict(record.counters)
    outcome |= {name: counters.pop(name, None) for name in ("cuts", "kept", "freed")}
    outcome["settings"] = json.dumps(record.task.get("settings", {}), sort_keys=True)
    for name in ("preprocess", "solve"):
        outcome[f"{name}_seconds"] = record.phases.get(name, {}).get("seconds")
    outcome["preprocess_build_seconds"] = record.phases.get("preprocess", {}).get("build_seconds")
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
