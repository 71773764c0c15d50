"""Which documents are of earlier code, and which of them a replay makes again."""

from collections import defaultdict
from dataclasses import dataclass

from minregret.study.store.holdings import Holdings
from minregret.study.store.plan import Job
from minregret.study.store.records import Certificate, Document, Record, digest
from minregret.study.store.replays import Group, met_a_limit, under_code_of

SAMPLE_SECONDS = 8  # of recorded time, for one group
OVERHEAD_SECONDS = 0.3  # for making the instance, reading it and starting a worker
FEWEST = 3  # cases, as long as they take no more than four times SAMPLE_SECONDS


@dataclass(frozen=True, eq=False)
class Case:
    """One document, and today's job that would make it again."""

    key: str
    document: Document
    job: Job
    run: Record | None = None  # of a certificate, the run whose solution is certified again

    @property
    def name(self) -> str:
        run = self.run or self.document
        return f"{self.key}, {run.label}" if isinstance(run, Record) else self.key

    @property
    def seconds(self) -> float | None:
        """The recorded time. None where a limit ended the work, which is then not repeatable."""
        if isinstance(self.document, Record):
            return None if met_a_limit(self.document) else self.document.seconds
        if isinstance(self.document, Certificate) and self.run:
            proof = self.document.solutions[self.run.plan_digest]
            return proof["cpu_seconds"] if proof["exact"] else None
        return 0


def moved(holdings: Holdings) -> dict[Group, list[Case]]:
    """The documents that differ from today's jobs in nothing but their code."""
    groups = defaultdict[Group, list[Case]](list)
    for key, old, job in holdings.documents():
        is_moved = old.code != old.code_today(job.code)
        if is_moved and old.answers(under_code_of(old, job.task), old.instance_checksum):
            cases = [Case(key, old, job)]
            if isinstance(old, Certificate):
                runs = {each.plan_digest: each for each in holdings.records_of(key).values()}
                cases = [Case(key, old, job, runs[each]) for each in old.solutions if each in runs]
            groups[Group.of(key, old, job.code)] += cases
    return dict(sorted(groups.items()))


def sample(cases: list[Case], holdings: Holdings, seed: int) -> list[Case]:
    """One case of each variation and setting, and then any that fit into the time that is left.

    The seeded order is by instance, so that the groups of a family share their instances.
    """
    cost = {case: case.seconds + OVERHEAD_SECONDS for case in cases if case.seconds is not None}
    order = sorted(cost, key=lambda case: (digest([seed, case.key]), digest([seed, case.name])))
    strata = defaultdict(list)
    for case in order:
        variation = holdings.plan.recipes[case.key].variation
        strata[variation, digest(case.job.settings.get("settings"))].append(case)
    short = SAMPLE_SECONDS / 8
    chosen = [min(each, key=lambda case: max(cost[case], short)) for each in strata.values()]

    def take(case: Case, seconds: float) -> None:
        if case not in chosen and cost[case] + sum(cost[each] for each in chosen) <= seconds:
            chosen.append(case)

    for case in order:
        if cost[case] <= SAMPLE_SECONDS / 2:
            take(case, SAMPLE_SECONDS)
    for case in sorted(order, key=cost.__getitem__):
        if len(chosen) < FEWEST:
            take(case, 4 * SAMPLE_SECONDS)
    return chosen
