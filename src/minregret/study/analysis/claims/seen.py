"""What the runs showed, in plain words: each function gives a clause of a claim's sentence."""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations
from statistics import fmean

from minregret.answers.layout import counted
from minregret.study.analysis.claims.measures import SECONDS, Measure, seen_values
from minregret.study.analysis.claims.orderings import short
from minregret.study.analysis.claims.thresholds import ROUNDING, deviations_by_row, row_means
from minregret.study.analysis.claims.verdicts import Evidence, Judgement
from minregret.study.analysis.marks import data_label
from minregret.study.analysis.outcomes import is_stopped, is_uncertified, planned, settled
from minregret.study.analysis.sample import Sample
from minregret.study.analysis.statistics import ALL_EQUAL, normality
from minregret.study.design.families import algorithm_label
from minregret.study.design.runs import setting_in
from minregret.study.design.thesis_grid import ROWS_WITHOUT_REFERENCE

Clause = Callable[[Sample], str]

UNRANKED = "the instances are too few to rank the heuristics"


def sentence(judgement: Judgement) -> str:
    text = "; ".join(_on_family(judgement, evidence) for evidence in judgement.evidence)
    return f"{text[0].upper()}{text[1:]}."


def _on_family(judgement: Judgement, evidence: Evidence) -> str:
    claim, family, sample = judgement.claim, evidence.family, evidence.sample
    needed = claim.algorithms_on(family)
    where = f"{family.label} {_noun(family.is_tree)}s"
    if sample is None:
        return f"nothing has run on {where}"
    if absent := [algorithm_label(name) for name in needed if not planned(sample.cases, [name])]:
        return f"the config does not run {listed(absent)} on {where}"
    if not (done := sample.finished(needed)).cases:
        return f"the runs on {where} have not finished"
    model = ""
    if claim.needs_literal_model:
        is_reduced = setting_in(sample.config, "tree_reductions", family)
        model = "our reduced model" if is_reduced else "the model as printed"
    return f"on {_described(done, needed, model)}, {claim.seen(done)}"


def _described(sample: Sample, algorithms: Sequence[str], remark: str = "") -> str:
    """A phrase that counts the instances, with any caveats on these algorithms' figures."""
    runs = sample.runs(algorithms)
    counts = {"stopped run": is_stopped, "uncertified regret": is_uncertified}
    remarks = [
        data_label(sample.marks),
        remark,
        f"{sample.objective} objective" * sample.family.is_tree,
        *(counted(n, noun) for noun, test in counts.items() if (n := sum(map(test, runs)))),
    ]
    instances = counted(len(sample.cases), f"{sample.family.label} {_noun(sample.family.is_tree)}")
    return instances + f" ({', '.join(filter(None, remarks))})" * any(remarks)


def proved(algorithms: Sequence[str]) -> Clause:
    def clause(sample: Sample) -> str:
        counts = (f"{_proofs(sample, name)} by {algorithm_label(name)}" for name in algorithms)
        return f"the number solved is {listed(counts)}"

    return clause


def proved_by_density(algorithms: Sequence[str]) -> Clause:
    def clause(sample: Sample) -> str:
        levels = sorted({case.facts.density or 0 for case in sample.cases})
        shares = (
            f"{100 * fmean(r.is_proven for r in sample.runs(algorithms) if r.density == at):.0f}% "
            f"at density {at:g}"
            for at in levels
        )
        return f"{proved(algorithms)(sample)}, and together they solve {listed(shares)}"

    return clause


def proved_up_to(algorithm: str, most_nodes: int) -> Clause:
    def clause(sample: Sample) -> str:
        small = sample.where(lambda case: (case.facts.nodes or 0) <= most_nodes)
        count = f"{_proofs(small, algorithm)} of the {len(small.cases)}"
        return f"{algorithm_label(algorithm)} solves {count} that have up to {most_nodes} nodes"

    return clause


def means(measure: Measure, algorithms: Sequence[str]) -> Clause:
    """A clause with each algorithm's mean of the measure, the least first."""

    def clause(sample: Sample) -> str:
        found = {name: _mean(sample, measure, name) for name in algorithms}
        known = sorted((value, name) for name, value in found.items() if value is not None)
        figures = [f"{short(value)}{measure.unit} for {algorithm_label(n)}" for value, n in known]
        figures += [f"unknown for {algorithm_label(n)}" for n in found if found[n] is None]
        return f"the mean {measure.name} is {listed(figures)}"

    return clause


def time_by_b(algorithm: str) -> Clause:
    def clause(sample: Sample) -> str:
        times = (
            f"{short(seconds)} s at b = {b:g}"
            for b in sorted({case.facts.b or 0 for case in sample.cases})
            if (seconds := _mean(_at(sample, b), SECONDS, algorithm)) is not None
        )
        return f"the mean time of {algorithm_label(algorithm)} is {listed(times) or 'unknown'}"

    return clause


def separated(one: str, other: str) -> Clause:
    def clause(sample: Sample) -> str:
        if sample.ranking.reason:
            return UNRANKED
        pairs = list(combinations(sample.compared, 2))
        count = sum(_differ(sample, *pair) for pair in pairs)
        named = f"{algorithm_label(one)} and {algorithm_label(other)}"
        among = "including" if _differ(sample, one, other) else "but not"
        detail = f", {among} {named}" * (0 < count < len(pairs))
        return f"{count} of the {len(pairs)} pairs differ significantly{detail}"

    return clause


def ranked(algorithm: str) -> Clause:
    def clause(sample: Sample) -> str:
        if sample.ranking.reason:
            return UNRANKED
        others = [name for name in sample.compared if name != algorithm]
        different = [algorithm_label(name) for name in others if _differ(sample, algorithm, name)]
        place = f"{algorithm_label(algorithm)} {_place(sample, algorithm)}"
        return f"{place}, and differs significantly from {listed(different) or 'none of them'}"

    return clause


def rows_and_rank(algorithm: str, percent: float) -> Clause:
    def clause(sample: Sample) -> str:
        name = algorithm_label(algorithm)
        if not (rows := row_means(deviations_by_row(sample, algorithm, ROWS_WITHOUT_REFERENCE))):
            return f"{name} has no deviation in a row that the thesis had"
        within = sum(row < percent + ROUNDING for row in rows)
        return (
            f"{name} stays within {percent}% in {within} of {counted(len(rows), 'row')}, "
            f"reaches {short(max(rows))}% in its worst, and {_place(sample, algorithm)}"
        )

    return clause


def wins(one: str, other: str) -> Clause:
    def clause(sample: Sample) -> str:
        regrets = ((case.runs[one].regret, case.runs[other].regret) for case in sample.cases)
        pairs = [(settled(a), settled(b)) for a, b in regrets if a is not None and b is not None]
        return (
            f"{algorithm_label(one)} has less regret than {algorithm_label(other)} on "
            f"{sum(a < b for a, b in pairs)} and more on {sum(a > b for a, b in pairs)}"
        )

    return clause


def rejections(sample: Sample) -> str:
    tests = [normality(sample.cases, name) for name in sample.compared]
    count = sum(test.rejects(sample.level) or test.reason == ALL_EQUAL for test in tests)
    friedman = sample.ranking.friedman
    result = f"gives {friedman}" if friedman.p_value is not None else "cannot be made"
    return f"{count} of {len(tests)} sets of deviations are not normal and Friedman's test {result}"


def _mean(sample: Sample, measure: Measure, algorithm: str) -> float | None:
    values = seen_values(measure.of(sample, case, case.runs[algorithm]) for case in sample.cases)
    return fmean(values) if values else None


def listed(items: Iterable[str]) -> str:
    words = list(items)
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def _place(sample: Sample, algorithm: str) -> str:
    ranks = sample.ranking.mean_ranks
    place = 1 + sum(rank < ranks[algorithm] for rank in ranks.values())
    verb = "shares" if list(ranks.values()).count(ranks[algorithm]) > 1 else "has"
    return f"{verb} place {place} among the {len(ranks)} heuristics by mean rank"


def _differ(sample: Sample, one: str, other: str) -> bool:
    return sample.ranking.nemenyi[one][other] < sample.level


def _proofs(sample: Sample, algorithm: str) -> int:
    return sum(case.runs[algorithm].is_proven for case in sample.cases)


def _at(sample: Sample, b: float) -> Sample:
    return sample.where(lambda case: case.facts.b == b)


def _noun(is_tree: bool) -> str:
    return "graph" if is_tree else "instance"
