"""Which of the costly checks an audit makes. The choice depends on `audit_seed` and on names."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from minregret import registry
from minregret.result import Status
from minregret.study.audit.findings import Topic
from minregret.study.design.grid import Recipe
from minregret.study.store.archive import Archive
from minregret.study.store.consistency import Proof
from minregret.study.store.records import Facts, Record, digest

Item = tuple[str, str]  # an instance's key, with a solution's digest or an algorithm

# A regret is cheap if certify proved it within this. A second solver takes many times as long.
CHEAP_CPU_SECONDS = 0.1
# A run is solved again only if it took at most this share of its limit and of the audit's.
SHORT_RUN = 1 / 3


@dataclass(frozen=True)
class Dossier:
    """One instance's documents, and the checks that they get."""

    recipe: Recipe
    facts: Facts
    records: Mapping[str, Record]
    proofs: Mapping[str, Proof] | None  # None before it is certified
    drawn: Mapping[Topic, set[str]]  # a regret by its solution's digest, and a run by its label
    current: set[str]  # the runs drawn that are of today's code, or carried over to it


def dossiers(archive: Archive, config: Mapping[str, Any]) -> list[Dossier]:
    recipes = archive.plan.recipes

    def sample(items: Iterable[Item], count: int, by_algorithm: bool = False) -> set[Item]:
        """`count` from each family, or from each family and algorithm."""
        strata = defaultdict(list)
        for item in sorted(items, key=lambda item: digest([config["audit_seed"], item])):
            strata[recipes[item[0]].family, by_algorithm and item[1]].append(item)
        return {item for stratum in strata.values() for item in stratum[:count]}

    proofs = defaultdict[Topic, dict[Item, Proof]](dict)
    for key, certificate in archive.certificates.items():
        for solution, entry in certificate.solutions.items():
            for topic, proof in by_topic(recipes[key], entry).items():
                proofs[topic][key, solution] = proof
    regrets = proofs[Topic.REGRETS]
    cheap = {item for item, proof in regrets.items() if _is_cheap(recipes[item[0]], proof)}
    short = (run for run, record in archive.records.items() if _is_short(record, config))
    # The quickest run that proved an instance's optimum stands for all that did.
    by_time = sorted(archive.records.items(), key=lambda item: -item[1].seconds)
    optima = {run[0]: run for run, each in by_time if has_optimum(recipes[run[0]], each)}
    limit = config["audit_time_limit"]
    quick = (run for run in optima.values() if archive.records[run].seconds <= limit)
    samples = {
        Topic.REGRETS: cheap | sample(regrets.keys() - cheap, config["audit_regrets"]),
        Topic.WORST_CASES: sample(proofs[Topic.WORST_CASES], config["audit_regrets"]),
        Topic.REPEATS: sample(short, config["audit_repeats"], by_algorithm=True),
        Topic.OPTIMA: sample(quick, config["audit_proofs"]),
    }

    def dossier(key: str) -> Dossier:
        drawn = {topic: {n for k, n in items if k == key} for topic, items in samples.items()}
        current = {label for label in drawn[Topic.REPEATS] if archive.is_current(key, label)}
        certified = archive.certificates[key].solutions if key in archive.certificates else None
        records = archive.records_of(key)
        return Dossier(recipes[key], archive.facts[key], records, certified, drawn, current)

    return list(map(dossier, archive.facts))


def by_topic(recipe: Recipe, entry: Proof) -> dict[Topic, Proof]:
    """The regrets in one entry of a certificate. A tree may have either of its two, or both."""
    if recipe.family.objective == "worst-case":
        return {Topic.WORST_CASES: entry}
    both = {Topic.REGRETS: entry, Topic.WORST_CASES: entry.get("worst_case", {})}
    return {topic: proof for topic, proof in both.items() if proof}


def has_optimum(recipe: Recipe, record: Record) -> bool:
    """Of a 0-1 program. No proof covers the lower bound of a tree."""
    is_program = recipe.kind == "program" and recipe.family.is_like_thesis
    return is_program and record.status == Status.OPTIMAL


def _is_cheap(recipe: Recipe, proof: Proof) -> bool:
    always = recipe.family.is_like_thesis and registry.KINDS[recipe.kind].second_opinion.IS_QUICK
    return always or proof["cpu_seconds"] <= CHEAP_CPU_SECONDS


def _is_short(record: Record, config: Mapping[str, Any]) -> bool:
    limit = min(record.task["time_limit"], config["audit_time_limit"])
    stopped = record.status in (Status.TIME_LIMIT, Status.MEMORY_LIMIT)
    # An audit runs no code that an archive names.
    repeats_exactly = record.task.get("threads", 1) == 1 and "source" not in record.task
    return repeats_exactly and not stopped and record.seconds <= SHORT_RUN * limit
