"""The checks of one instance, which need the instance itself."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from minregret import registry
from minregret.core.arrays import Mask
from minregret.core.limits import Deadline
from minregret.core.problem import Problem
from minregret.errors import InputError
from minregret.inputs.files.instance import Instance
from minregret.study.audit import optima
from minregret.study.audit.findings import Finding, Topic, checked, unchecked
from minregret.study.audit.repeats import repeat
from minregret.study.audit.sampling import Dossier, by_topic, has_optimum
from minregret.study.store.building import build, facts_of
from minregret.study.store.consistency import Proof, contradiction, slack_of

OFFLINE = "OR-Library's files are out of reach. Give orlib_dir=FOLDER"
PUBLIC_OFFLINE = "the public files are out of reach. Give wu_dir=FOLDER"
NOT_DRAWN = "they are costly to recompute, and were not drawn for the sample"
NO_SECOND_SOLVER = "the second solvers take only 0-1 programs and trees, under interval regret"
SOLVER_SLACK = 0.01  # HiGHS's sums of integers are that exact at least


def inspect(downloads: Mapping[str, Path], time_limit: float, dossier: Dossier) -> list[Finding]:
    recipe, facts = dossier.recipe, dossier.facts
    file = "" if facts.stand_in else recipe.download or ""
    if file and file not in downloads:
        why = PUBLIC_OFFLINE if recipe.family.is_public else OFFLINE
        return [*_without_instance(dossier, why), unchecked(Topic.INSTANCES, why)]
    instance = build(recipe.builder, recipe.task, downloads.get(file))
    if replace(facts_of(instance, {}), task=facts.task) != facts:
        fault = checked(Topic.INSTANCES, recipe.key, "it comes out with another checksum or size")
        return [*_without_instance(dossier, "its instance does not match"), fault]
    return [checked(Topic.INSTANCES, recipe.key, None), *_check(dossier, instance, time_limit)]


def _without_instance(dossier: Dossier, why: str) -> Iterator[Finding]:
    """Only what the documents say of each other."""
    yield from _consistency(dossier, slack=SOLVER_SLACK / 2)
    solutions = sum(record.solution is not None for record in dossier.records.values())
    yield unchecked(Topic.SOLUTIONS, why, solutions)
    yield unchecked(Topic.REGRETS, why, len(dossier.proofs or ()))
    yield unchecked(Topic.REPEATS, why, len(dossier.records))
    yield unchecked(Topic.OPTIMA, why, _has_optimum(dossier))


def _has_optimum(dossier: Dossier) -> bool:
    return any(has_optimum(dossier.recipe, record) for record in dossier.records.values())


def _check(dossier: Dossier, instance: Instance, time_limit: float) -> Iterator[Finding]:
    problem, key = instance.problem, dossier.recipe.key
    slack = slack_of(problem)
    yield from _consistency(dossier, slack)
    feasible: dict[str, tuple[str, Mask]] = {}
    for name, record in dossier.records.items():
        if record.solution is not None:
            solution, fault = _parsed(problem, record.solution)
            yield checked(Topic.SOLUTIONS, f"{key}, {name}", fault)
            if solution is not None:
                feasible.setdefault(record.plan_digest, (f"{key}, {name}", solution))
    for name, (subject, solution) in feasible.items():
        if (proof := (dossier.proofs or {}).get(name)) is None:
            yield unchecked(Topic.REGRETS, "not certified")
            continue
        for topic, archived in by_topic(dossier.recipe, proof).items():
            if not dossier.recipe.family.is_like_thesis:
                yield unchecked(topic, NO_SECOND_SOLVER)
            elif name in dossier.drawn[topic]:
                opinion = registry.KINDS[
                    problem.kind
                ].second_opinion  # it proved no archived regret
                recompute = opinion.regret if topic is Topic.REGRETS else opinion.worst_case
                bounds = recompute(problem, solution, Deadline.after(time_limit))
                yield _compared(topic, subject, archived, bounds, slack)
            else:
                yield unchecked(topic, NOT_DRAWN)
    repeats, proved = dossier.drawn[Topic.REPEATS], dossier.drawn[Topic.OPTIMA]
    for name in sorted(repeats):
        is_current = name in dossier.current
        yield repeat(f"{key}, {name}", dossier.records[name], is_current, problem, slack)
    yield unchecked(Topic.REPEATS, "not in the sample", len(dossier.records) - len(repeats))
    for name in proved:
        record = dossier.records[name]
        if record.regret is not None and (found := feasible.get(record.plan_digest)):
            yield optima.prove(f"{key}, {name}", problem, found[1], record.regret, time_limit)
    yield unchecked(Topic.OPTIMA, "not in the sample", _has_optimum(dossier) - len(proved))


def _consistency(dossier: Dossier, slack: float) -> Iterator[Finding]:
    for name, record in dossier.records.items():
        if dossier.proofs is None:
            yield unchecked(Topic.RUNS, "not certified")
        else:
            fault = contradiction(record, dossier.proofs, slack)
            yield checked(Topic.RUNS, f"{dossier.recipe.key}, {name}", fault)


def _parsed(problem: Problem, labels: list[object]) -> tuple[Mask | None, str | None]:
    """The solution, or why it is not feasible."""
    try:
        solution = problem.vector(labels)
    except InputError as error:
        return None, error.cause
    if cause := problem.violation(solution):
        return None, f"its solution is not feasible: {cause}"
    return solution, None


def _compared(
    topic: Topic, subject: str, proof: Proof, bounds: tuple[float, float], slack: float
) -> Finding:
    (low, high), slack = bounds, slack or SOLVER_SLACK
    least, most = proof["regret_at_least"], proof["regret"]
    if most < low - slack or least > high + slack:
        found = f"the second solver has it in [{low:.10g}, {high:.10g}]"
        return checked(topic, subject, f"its regret is archived in [{least}, {most}], but {found}")
    if low < least - slack or high > most + slack:
        return unchecked(topic, "the second solver reached its limit, with bounds that agree")
    return checked(topic, subject, None)
