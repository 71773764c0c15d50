"""From a verdict to an outcome: whether our runs bear on the thesis, or on choices of ours."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from operator import attrgetter

from minregret.study.analysis.claims.readings import (
    has_lph_values,
    other_ties,
    with_and_without,
    with_lph_values,
)
from minregret.study.analysis.claims.seen import sentence
from minregret.study.analysis.claims.verdicts import (
    REDUCED,
    Check,
    Claim,
    Evidence,
    Verdict,
    judge,
)
from minregret.study.analysis.dataset import Dataset, Run
from minregret.study.analysis.outcomes import is_stopped
from minregret.study.design.families import Family
from minregret.study.design.variations import Config, changed_keys

SOLVER = "our open solvers in place of CPLEX"
VND = "our reconstruction of VND"
REDUCED_MODEL = "our reduced model of trees"
TIES = "the ranking of ties"
LPH_SCORE = "the scoring of LPH"

# What the thesis leaves open, by the keys with which a variation changes it.
OPEN_CHOICES = {
    "interval_rule": "the rounding of intervals",
    **dict.fromkeys(("sba_alpha", "sba_beta", "sba_gamma"), "SBA's scenarios"),
    "vnd_neighbourhoods": "VND's neighbourhoods",
    **dict.fromkeys(("fo_lr_relaxation", "fo_lr_share"), "FO-LR's relaxation"),
    "master": "the settings of the master problem's solver",
}


class Outcome(StrEnum):
    REPLICATED = "replicated"
    NOT_REPLICATED = "not replicated"
    NOT_COMPARABLE = "not comparable"
    INCONCLUSIVE = "inconclusive"


OUTCOME_OF = {
    Verdict.CONFIRMED: Outcome.REPLICATED,
    Verdict.CONTRADICTED: Outcome.NOT_REPLICATED,
    Verdict.UNDECIDED: Outcome.INCONCLUSIVE,
}


@dataclass(frozen=True)
class Part:
    evidence: Evidence
    outcome: Outcome
    causes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Replication:
    claim: Claim
    parts: tuple[Part, ...]
    sentence: str

    @property
    def outcome(self) -> Outcome:
        found = {part.outcome for part in self.parts}
        order = Outcome.NOT_REPLICATED, Outcome.NOT_COMPARABLE, Outcome.INCONCLUSIVE
        return next((outcome for outcome in order if outcome in found), Outcome.REPLICATED)

    @property
    def causes(self) -> tuple[str, ...]:
        """The causes of the parts that decide the outcome. Empty if any such part has none."""
        deciding = [part for part in self.parts if part.outcome is self.outcome]
        if not all(part.causes for part in deciding):
            return ()
        return tuple(dict.fromkeys(cause for part in deciding for cause in part.causes))


class Study:
    """All the runs of a dataset, and the same under each other choice."""

    def __init__(self, dataset: Dataset) -> None:
        self._runs = with_later_runs(dataset)
        self._timed_alike = with_later_runs(dataset, same_processor=True)
        self._other_ties = other_ties(self._runs)[1]
        self._lph_by_value = with_lph_values(self._runs) if has_lph_values(dataset) else self._runs
        self._variations = [
            (entry, *with_and_without(self._runs, name))
            for name in dict.fromkeys(run.variation for run in dataset.varied)
            if _open_choice(entry := dataset.config["variations"][name])
        ]

    def replicate(self, claim: Claim) -> Replication:
        parts = tuple(map(self._part, _split(claim)))
        return Replication(claim, parts, sentence(judge(claim, self._runs)))

    def _runs_for(self, claim: Claim) -> Dataset:
        """The runs on which to judge the claim.

        Where it compares times, a longer rerun counts only if it ran on the same processor. Pairs
        of times from two processors are left out, and that would drop the hardest instances.
        """
        return self._timed_alike if claim.checks[0].compares_times else self._runs

    def _latest_for(self, claim: Claim) -> Dataset:
        """The runs of a variation that repeats all the claim's runs unchanged, if there is one.

        Such a repeat is preferred to the study's own runs because its records may hold more fields.
        """
        (family,), runs = claim.families, self._runs_for(claim)
        needed = claim.algorithms_on(family)
        own = sum(run.family == family.name and run.algorithm in needed for run in runs.runs)
        again = Counter(
            run.variation
            for run in runs.varied
            if run.family == family.name and run.algorithm in needed and run.is_finished
        )
        for name, count in again.items():
            entry = runs.config["variations"][name]
            if count == own and not changed_keys(entry) and "time_limit" not in entry:
                return with_and_without(runs, name)[0]
        return runs

    def _part(self, claim: Claim) -> Part:
        (evidence,) = judge(claim, self._runs_for(claim)).evidence
        verdict = evidence.verdict
        causes = tuple(_substitutes(claim.checks[0], evidence))
        if not causes and verdict is not Verdict.UNDECIDED:
            causes = tuple(dict.fromkeys(self._turning_choices(claim, evidence)))
        if causes:
            return Part(evidence, Outcome.NOT_COMPARABLE, causes)
        is_failure = verdict is Verdict.CONTRADICTED and _reads_regrets(claim)
        through_lph = is_failure and judge(claim, self._lph_by_value).verdict is not verdict
        return Part(evidence, OUTCOME_OF[verdict], (LPH_SCORE,) * through_lph)

    def _turning_choices(self, claim: Claim, evidence: Evidence) -> Iterator[str]:
        verdict, family = evidence.verdict, evidence.family
        if _reads_regrets(claim) and judge(claim, self._other_ties).verdict is not verdict:
            yield TIES
        for choice, check in claim.checks[0].measured_otherwise.items():
            if (
                judge(replace(claim, checks=(check,)), self._latest_for(claim)).verdict
                is not verdict
            ):
                yield choice
        for entry, varied, own in self._variations:
            if not repeats(varied, claim, family):
                continue
            (other,) = judge(claim, varied).evidence
            if other.verdict is verdict or other.obstacle:
                continue
            # Fewer or shorter runs may leave it undecided for lack of power alone.
            is_whole = "time_limit" not in entry and other.basis == evidence.basis
            is_opposite = other.verdict is not Verdict.UNDECIDED
            if is_whole or (is_opposite and judge(claim, own).verdict is not other.verdict):
                yield _open_choice(entry)


def with_later_runs(dataset: Dataset, same_processor: bool = False) -> Dataset:
    """The dataset with each stopped run replaced by a longer one, where a variation has one.

    Only a variation that changes nothing but the time limit counts. The variations' runs are also
    sorted, finished and large ones first, so that the largest on the literal model is found first.
    """
    entries = dataset.config.get("variations") or {}
    longer = {
        (run.family, run.instance, run.algorithm): run
        for run in sorted(dataset.varied, key=lambda run: run.time_limit)
        if run.is_finished and not changed_keys(entries[run.variation])
    }

    def latest(run: Run) -> Run:
        later = longer.get((run.family, run.instance, run.algorithm))
        if not later or not is_stopped(run) or later.time_limit <= run.time_limit:
            return run
        return run if same_processor and later.cpu != run.cpu else replace(later, variation="")

    group = attrgetter("variation", "family", "algorithm")
    sizes = Counter(map(group, dataset.varied))
    unfinished = {group(run) for run in dataset.varied if not run.is_finished}
    varied = sorted(dataset.varied, key=lambda run: (group(run) in unfinished, -sizes[group(run)]))
    return replace(dataset, runs=tuple(map(latest, dataset.runs)), varied=tuple(varied))


def _open_choice(variation: Config) -> str:
    """The names of the open choices that a variation changes. Empty if it changes anything else."""
    changes = changed_keys(variation)
    if not changes <= OPEN_CHOICES.keys():
        return ""
    return " or ".join(sorted({OPEN_CHOICES[key] for key in changes}))


def _split(claim: Claim) -> Iterator[Claim]:
    """A claim of one check on one family, for each of its parts."""
    for family in claim.families:
        for check in (part for whole in claim.checks for part in whole.parts or [whole]):
            if set(check.about) <= set(family.heuristics):
                yield replace(claim, families=(family,), checks=(check,))


def _reads_regrets(part: Claim) -> bool:
    return part.rests_on_regrets and not part.checks[0].compares_times


def _substitutes(check: Check, evidence: Evidence) -> Iterator[str]:
    if check.counts_solved:
        yield SOLVER
    if "vnd" in (check.about or check.algorithms or ()):
        yield VND
    if evidence.obstacle == REDUCED:
        yield REDUCED_MODEL


def repeats(varied: Dataset, claim: Claim, family: Family) -> bool:
    """Whether a variation has run all that the claim needs on the family, and any of it anew."""
    runs = [run for run in varied.runs if run.family == family.name]
    needed = set(claim.algorithms_on(family))
    is_new = any(run.variation and run.algorithm in needed for run in runs)
    return is_new and needed <= {run.algorithm for run in runs}
