"""The jobs that follow the certificates: each with its inputs, and the settings that it reads."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from typing import Any

from minregret.study.design.families import Family, selected_families
from minregret.study.design.outputs import Comparison, Output, TableKind, figure_captions
from minregret.study.design.runs import Part, setting_in
from minregret.study.store.plan import Job, Plan
from minregret.study.store.records import digest
from minregret.study.tables import families as further
from minregret.study.tables import thesis

TESTS = ("significance", "rank_ties")
FURTHER_SETTINGS = {
    TableKind.NEMENYI: TESTS,
    TableKind.TESTS: TESTS,
    TableKind.RELAXATIONS: ("fo_lr_relaxation",),
    TableKind.WORST_CASE: ("algorithms", "rank_ties", "variations"),
    TableKind.SUMMARY: ("algorithms",),
    TableKind.INSTANCES: ("algorithms",),
}


@dataclass(frozen=True)
class Step:
    job: Job
    inputs: list[str]


@cache
def collect_family(plan: Plan, family: Family, part: Part) -> Step:
    layout, inputs, rows = plan.layout, [], list[object]()
    for recipe in plan.collected(family.name, part):
        labels = plan.algorithms(recipe, part)
        inputs += [layout.facts(recipe.key), *(layout.record(recipe.key, each) for each in labels)]
        if certifying := plan.certifying(recipe, part):
            inputs.append(layout.certificate(recipe.key, certifying))
        shown = labels or plan.algorithms(recipe)
        rows.append(
            [recipe.name, recipe.columns, {it: plan.time_limit(recipe, it) for it in shown}, shown]
        )
        rows += [plan.own[label].variant for label in shown if label in plan.own]
        replays = plan.replays.found.values()
        codes = {plan.solve(recipe, label).code for label in labels}
        rows += [(*it.group, it.weight) for it in replays if it.new.partition("+")[0] in codes]
        if plan.baselines:
            rows += [plan.baselines.known.get(recipe.key), *map(asdict, plan.borrowed(recipe))]
    settings = {"family": family.name, "part": part.value, "rows": digest(rows)[:16]}
    return Step(Job("collect_family", settings, {"config": plan.config}), inputs)


def collect(plan: Plan) -> Step:
    return Step(
        Job("collect", {"config": plan.config}), _collections(plan, plan.families, Part.ALL)
    )


def thesis_table(plan: Plan, number: int) -> Step:
    declared = thesis.DECLARED[number]
    settings = {
        "number": number,
        "entry": f"{thesis.__name__}:TABLE_6_{number:02}",
        "config": _config(plan, declared.families, declared.settings),
    }
    return Step(Job("table", settings), _collections(plan, declared.families, declared.part))


def further_table(plan: Plan, output: Output) -> Step:
    kind = TableKind(output.kind)
    settings = {
        "name": output.name,
        "entry": f"{further.__name__}:{further.LAYOUTS[kind].__name__}",
        "config": _config(plan, [output.family], FURTHER_SETTINGS.get(kind, ())),
    }
    return Step(Job("table", settings), _collections(plan, [output.family], Part.ALL))


def statistics(plan: Plan) -> Step:
    config = _config(plan, selected_families(plan.config), TESTS)
    job = _present("analysis.statistics_file:write_statistics", config)
    return Step(job, _collections(plan, plan.families, Part.THESIS))


def figures(plan: Plan) -> Step:
    config = _config(plan, selected_families(plan.config), ("algorithms", "significance"))
    job = _present("figures:write_figures", config, plan.layout.path("statistics"))
    return Step(job, _collections(plan, plan.families, Part.ALL))


def compare(plan: Plan, comparison: Comparison) -> Step:
    config = _config(plan, comparison.families, TESTS)
    config["comparisons"] = {comparison.name: plan.config["comparisons"][comparison.name]}
    job = _present("report.own_comparison:write_comparisons", config)
    return Step(job, _collections(plan, comparison.families, Part.ALL))


def write_captions(plan: Plan, folder: Path) -> dict[str, str]:
    """`snakemake --report` wants a file for each figure. A family's name in it is no markup."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = {}
    for name, caption in figure_captions(plan.config).items():
        path = folder.absolute() / f"{name}.rst"
        path.write_text(re.sub(r"[^\w ]|_", r"\\\g<0>", caption) + "\n", encoding="utf-8")
        paths[name] = str(path)
    return paths


def _present(writer: str, config: dict[str, Any], *folders_read: str) -> Job:
    entry = f"minregret.study.{writer}"
    return Job("present", {"entry": entry, "config": config, "folders_read": folders_read})


def _collections(plan: Plan, families: Iterable[Family], part: Part) -> list[str]:
    return [plan.layout.collection(f.file_stem, part) for f in families if f in plan.families]


def _config(plan: Plan, families: Sequence[Family], keys: Iterable[str]) -> dict[str, Any]:
    """A config that selects at most these families, and has no other keys than these."""
    return {
        "families": [
            f.name for f in families if not f.is_own and f.name in plan.config["families"]
        ],
        "own_families": {
            f.name: {"kind": f.kind, "objective": f.objective, **f.stored}
            for f in families
            if f.is_own
        },
        "master": {f.name: setting_in(plan.config, "master", f) for f in families},
        **{key: plan.config[key] for key in keys if key in plan.config},
    }
