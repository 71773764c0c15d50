"""What a claim is, and how the findings of its checks make its verdict."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum

from minregret.study.analysis.claims.readings import with_and_without
from minregret.study.analysis.dataset import Dataset
from minregret.study.analysis.marks import data_label
from minregret.study.analysis.outcomes import cases_of, planned
from minregret.study.analysis.sample import Sample
from minregret.study.design.families import Family, algorithm_label
from minregret.study.design.runs import setting_in

HEURISTICS_TABLES = frozenset((5, 6, 7, 12, 13, 14))
REDUCED = "run on our reduced model only"


class Verdict(StrEnum):
    CONFIRMED = "confirmed"
    CONTRADICTED = "contradicted"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    figures: str
    is_final: bool = False  # a counterexample, which no further run can undo


@dataclass(frozen=True)
class Check:
    """One testable part of a claim, about the runs of `algorithms` on one family."""

    algorithms: tuple[str, ...] | None  # None for the family's heuristics
    decide: Callable[[Sample], Finding]  # gets the instances on which all of those have finished

    # The fields below serve only a claim's outcome (see `replication`), and not its verdict.
    parts: tuple["Check", ...] = ()  # the finer checks that the outcome uses instead
    about: tuple[str, ...] = ()  # the algorithms that it is about, if it needs others too
    counts_solved: bool = False
    compares_times: bool = False
    measured_otherwise: Mapping[str, "Check"] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class Claim:
    number: int
    statement: str
    tables: tuple[int, ...]  # of chapter 6
    families: tuple[Family, ...]
    checks: tuple[Check, ...]
    rule: str
    note: str = ""
    is_independent: bool = True  # False where we chose a setting with the published sizes in view
    needs_literal_model: bool = False  # it is about the time of the tree MILP as it is printed
    seen: Callable[[Sample], str] = field(kw_only=True)  # one family's figures, as a clause

    @property
    def rests_on_regrets(self) -> bool:
        return not self.tables or not HEURISTICS_TABLES.isdisjoint(self.tables)

    def algorithms_on(self, family: Family) -> tuple[str, ...]:
        names = (name for check in self.checks for name in check.algorithms or family.heuristics)
        return tuple(dict.fromkeys(names))


@dataclass(frozen=True)
class Evidence:
    """What one family's runs say about a claim."""

    family: Family
    basis: str
    findings: tuple[Finding, ...] = ()
    obstacle: str = ""  # why the findings do not count
    scope: str = ""  # what they are confined to, if they count
    sample: Sample | None = None

    @property
    def verdict(self) -> Verdict:
        return combine(f.verdict for f in self.findings) if self.findings else Verdict.UNDECIDED


@dataclass(frozen=True)
class Judgement:
    claim: Claim
    evidence: tuple[Evidence, ...]
    readings: Mapping[str, Verdict] = field(default_factory=dict)  # under each other reading

    @property
    def verdict(self) -> Verdict:
        return combine(part.verdict for part in self.evidence)

    @property
    def obstacles(self) -> list[str]:
        reasons = (reason for part in self.evidence for reason in part.obstacle.split(", "))
        return list(dict.fromkeys(filter(None, reasons)))

    @property
    def dependence(self) -> str:
        """A sentence for each reading that gives another verdict.

        A combination of two readings is named only if neither gives that verdict alone.
        """
        others = {name: it for name, it in self.readings.items() if it != self.verdict}
        return " ".join(
            f"It is {verdict} with {name}."
            for name, verdict in others.items()
            if not any(part != name and others.get(part) == verdict for part in name.split(" and "))
        )

    @property
    def reason(self) -> str:
        """Sentences on the verdict's scope, if that is narrow, and on why it is not confirmed."""
        return " ".join(filter(None, [*(part.scope for part in self.evidence), self._failure()]))

    def _failure(self) -> str:
        """Why the claim is not confirmed: its obstacles, or else the first deciding figures."""
        if self.verdict is Verdict.CONFIRMED:
            return ""
        if self.verdict is Verdict.UNDECIDED and self.obstacles:
            text = ", ".join(self.obstacles)
            return f"{text[0].upper()}{text[1:]}."
        return next(
            f"{part.family.label}: " * (len(self.evidence) > 1) + finding.figures
            for part in self.evidence
            for finding in part.findings
            if finding.verdict is self.verdict
        )


def combine(verdicts: Iterable[Verdict]) -> Verdict:
    """A claim falls with any of its parts, and stands only with all of them."""
    found = set(verdicts)
    if Verdict.CONTRADICTED in found:
        return Verdict.CONTRADICTED
    return Verdict.CONFIRMED if found == {Verdict.CONFIRMED} else Verdict.UNDECIDED


def judge(claim: Claim, dataset: Dataset) -> Judgement:
    gather = _on_literal_model if claim.needs_literal_model else _evidence
    return Judgement(claim, tuple(gather(claim, family, dataset) for family in claim.families))


def _on_literal_model(claim: Claim, family: Family, dataset: Dataset) -> Evidence:
    """The evidence from runs on the tree MILP as printed, which have `tree_reductions` off.

    The study's own runs are tried first, and then each variation's.
    """
    needed = {(family.name, name) for name in claim.algorithms_on(family)}
    names = dict.fromkeys(r.variation for r in dataset.varied if (r.family, r.algorithm) in needed)
    for each in (dataset, *(with_and_without(dataset, name)[0] for name in names)):
        if not setting_in(each.config, "tree_reductions", family):
            evidence = _evidence(claim, family, each)
            if each is dataset or evidence.obstacle:
                return evidence
            cases = cases_of(each, family)
            nodes = max(case.facts.nodes or 0 for case in cases)
            scope = f"On the literal model, for {len(cases)} graphs of up to {nodes} nodes."
            return replace(evidence, scope=scope)
    reduced = _evidence(claim, family, dataset)
    if reduced.obstacle:
        return replace(reduced, findings=_undecided(reduced.findings))
    basis = f"{reduced.basis}, {REDUCED}, whose figures decide nothing"
    return replace(reduced, basis=basis, findings=_undecided(reduced.findings), obstacle=REDUCED)


def _undecided(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    return tuple(Finding(Verdict.UNDECIDED, finding.figures) for finding in findings)


def _evidence(claim: Claim, family: Family, dataset: Dataset) -> Evidence:
    comparable, others = Sample.of(dataset, family).split()
    sample = comparable if comparable.cases else others
    if not (count := len(sample.cases)):
        return Evidence(family, "the config runs nothing on this family", obstacle="not run")
    results = [_apply(check, sample) for check in claim.checks]
    findings = tuple(dict.fromkeys(finding for finding, _ in results))
    if sample is comparable:
        basis = f"{count} instances of the thesis's sizes (it had {sample.thesis_size})"
        obstacle = next((why for _, why in results if why), "")
        return Evidence(family, basis, findings, obstacle, sample=sample)
    obstacle = data_label(others.marks) or "settings that the thesis does not use"
    basis = f"{count} instances ({obstacle}), whose figures decide nothing"
    return Evidence(family, basis, _undecided(findings), obstacle, sample=sample)


def _apply(check: Check, sample: Sample) -> tuple[Finding, str]:
    """The check's finding, and what keeps it from counting, if anything."""
    needed = check.algorithms or sample.family.heuristics
    present = planned(sample.cases, needed)
    if absent := [algorithm_label(name) for name in needed if name not in present]:
        why = f"The config does not run {', '.join(absent)}."
        return Finding(Verdict.UNDECIDED, why), "not run"
    done = sample.finished(present)
    if not (unfinished := len(sample.cases) - len(done.cases)):
        return check.decide(sample), ""
    # Cheap jobs run first, so the finished runs are no fair sample.
    figures = f"Unfinished instances: {unfinished}."
    if done.cases:
        finding = check.decide(done)
        if finding.is_final:
            return finding, ""
        figures = f"{finding.figures} {figures}"
    return Finding(Verdict.UNDECIDED, figures), "runs not finished"
