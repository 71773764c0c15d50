"""The true maximum regret of the trees that were chosen for the thesis's induced objective."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from minregret.study.analysis.dataset import Dataset, Run
from minregret.study.analysis.marks import signs
from minregret.study.analysis.outcomes import Case, doubts, percent_above, settled
from minregret.study.analysis.sample import Sample
from minregret.study.analysis.statistics import Ranking
from minregret.study.design.families import Family, algorithm_label
from minregret.study.tables import metrics as m
from minregret.study.tables.builder import by_algorithm, explain
from minregret.study.tables.model import NO_VALUE, Cell, Table, columns
from minregret.study.tables.significance import mean_rank


def _shortfall(run: Run) -> float | None:
    """How far a tree's induced regret lies below its true maximum regret, in percent."""
    if run.regret is None or run.worst_case is None:
        return None
    return 100 * (1 - run.regret / run.worst_case) if settled(run.worst_case) else 0.0


TRUE_REGRET = replace(m.REGRET, label="true Z", explanation="its true maximum regret")
SHORTFALL = m.Metric(
    "shortfall",
    "below (%)",
    m.mean(_shortfall, lambda runs: doubts(map(_truly, runs))),
    "100 (true Z - Z) / true Z",
)


def of_worst_case(dataset: Dataset, name: str, family: Family) -> Table:
    sample = Sample.of(dataset, family)
    rankings = sample.ranking, true_ranking(sample)
    metrics = {m.REGRET: sample.cases, TRUE_REGRET: _true_cases(sample), SHORTFALL: sample.cases}
    cells = {
        algorithm: [metric.cell(cases, algorithm) for metric, cases in metrics.items()]
        + [mean_rank(it, algorithm) if algorithm in it.mean_ranks else NO_VALUE for it in rankings]
        for algorithm in sample.algorithms
    }
    title = f"The true maximum regret of each algorithm's tree on {family.label} graphs"
    headings = columns(*(metric.label for metric in metrics))
    headings += columns("by Z", "by true Z", group="mean rank")
    notes = [explain([*metrics]), "Only the thesis's heuristics are ranked.", *_verdict(*rankings)]
    if best := _under_true_regret(dataset, family):
        for algorithm, row in cells.items():
            row += _above_optimum(sample.cases, algorithm, best)
        headings += columns("at least", "at most", group="above the least true Z (%)")
        notes.append(
            f"The last two columns are means over the {len(best)} graphs on which `exact` also "
            f"minimised the true Z, for {max(run.time_limit for run in best.values()):g} s. It "
            f"proved {sum(run.is_proven for run in best.values())} optima. Both columns are "
            "proven bounds."
        )
    return by_algorithm(sample, name, title, headings, cells, notes)


def _under_true_regret(dataset: Dataset, family: Family) -> dict[str, Run]:
    """By instance, the runs of a variation that changes the objective and not the data."""
    entries = dataset.config.get("variations", {})
    return {
        run.instance: run
        for run in dataset.varied
        if (run.family, run.objective) == (family.name, "worst-case")
        and run.regret is not None
        and "interval_rule" not in entries.get(run.variation, ())
    }


def _above_optimum(cases: Sequence[Case], algorithm: str, best: Mapping[str, Run]) -> list[Cell]:
    """The least and the most by which the tree's true regret can exceed the optimal one."""
    least, most = list[float | None](), list[float | None]()
    for case in (each for each in cases if each.facts.instance in best):
        run, exact = case.runs.get(algorithm), best[case.facts.instance]
        low, high = (run.worst_case_at_least, run.worst_case) if run else (None, None)
        least.append(_excess(low, exact.regret))
        most.append(_excess(high, exact.lower_bound))
    # A mean that left out a graph would bound nothing.
    return [NO_VALUE if None in it else m.mean_cell(it, spread=False) for it in (least, most)]


def _excess(value: float | None, optimum: float | None) -> float | None:
    if value is None or optimum is None or math.isinf(percent := percent_above(value, optimum)):
        return None
    return max(0.0, percent)


def true_ranking(sample: Sample) -> Ranking:
    measured = any(run.worst_case is not None for run in sample.runs())
    return replace(sample, cases=_true_cases(sample) if measured else []).ranking


def _true_cases(sample: Sample) -> list[Case]:
    return [Case({a: _truly(run) for a, run in case.runs.items()}) for case in sample.cases]


def _truly(run: Run) -> Run:
    """The run as if its objective were the true regret."""
    return replace(
        run,
        regret=run.worst_case,
        regret_at_least=run.worst_case_at_least,
        certified=run.worst_case_certified,
    )


def _verdict(induced: Ranking, true: Ranking) -> Sequence[str]:
    if len(true.mean_ranks) < 2:
        return ()
    before, after = _order(induced), _order(true)
    outcome = "stays" if before == after else f"changes from {before} to"
    return (
        f"Under the true regret the order of the mean ranks {outcome} {after}{signs(true.marks)}. "
        f"Friedman's test by true Z: {true.friedman}.",
    )


def _order(ranking: Ranking) -> str:
    """Best first, as in "FO-LR < VND = FO-SBA < SBA"."""
    ranks = ranking.mean_ranks
    return " < ".join(
        " = ".join(algorithm_label(name) for name in ranks if ranks[name] == level)
        for level in sorted(set(ranks.values()))
    )
