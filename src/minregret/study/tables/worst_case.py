"""The true maximum regret of the trees that were chosen for the thesis's induced objective."""

from collections.abc import Sequence
from dataclasses import replace

from minregret.study.analysis.dataset import Dataset, Run
from minregret.study.analysis.marks import Mark, signs
from minregret.study.analysis.outcomes import (
    Case,
    algorithms_in,
    cases_of,
    data_marks,
    shortfall_percent,
)
from minregret.study.analysis.statistics import Ranking, rank
from minregret.study.design.families import Family, algorithm_label
from minregret.study.tables import metrics as m
from minregret.study.tables.builder import alerts, explain
from minregret.study.tables.model import NO_VALUE, Cell, Column, Row, Table


def _shortfall(finished: m.Finished) -> Cell:
    runs = [run for _, run in finished]
    doubts = any(run.worst_case is not None and not run.worst_case_certified for run in runs)
    cell = m.mean_cell([shortfall_percent(run) for run in runs])
    return m.marked(cell, [Mark.UNCERTIFIED] * doubts)


TRUE_REGRET = replace(m.REGRET, label="true Z", explanation="its true maximum regret")
SHORTFALL = m.Metric("shortfall", "below (%)", _shortfall, "100 (true Z - Z) / true Z")


def worst_case_table(dataset: Dataset, name: str, family: Family) -> Table:
    cases = cases_of(dataset, family)
    truly = [Case({a: _truly(run) for a, run in case.runs.items()}) for case in cases]
    measured = any(run.worst_case is not None for case in cases for run in case.runs.values())
    induced = rank(cases, family.heuristics, dataset.config)
    true = rank(truly if measured else [], family.heuristics, dataset.config)
    rows = [
        Row(
            (algorithm_label(algorithm),),
            (
                m.REGRET.cell(cases, algorithm),
                TRUE_REGRET.cell(truly, algorithm),
                SHORTFALL.cell(cases, algorithm),
                *(_rank_cell(ranking, algorithm) for ranking in (induced, true)),
            ),
            data_marks(cases),
        )
        for algorithm in algorithms_in(cases, dataset.config)
    ]
    metrics = (m.REGRET, TRUE_REGRET, SHORTFALL)
    ranks = (Column("mean rank", "by Z"), Column("mean rank", "by true Z"))
    return Table(
        name,
        f"The true maximum regret of each algorithm's tree on {family.label} graphs",
        ("algorithm",),
        (*(Column("", metric.label) for metric in metrics), *ranks),
        tuple(rows),
        (explain(metrics), "Only the thesis's heuristics are ranked.", *_verdict(induced, true)),
        alerts(dataset, family, cases),
    )


def _truly(run: Run) -> Run:
    """The run as if its objective were the true regret."""
    return replace(
        run,
        regret=run.worst_case,
        regret_at_least=run.worst_case_at_least,
        certified=run.worst_case_certified,
    )


def _rank_cell(ranking: Ranking, algorithm: str) -> Cell:
    if algorithm not in ranking.mean_ranks:
        return NO_VALUE
    return Cell(m.number(ranking.mean_ranks[algorithm], 2), ranking.marks)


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
