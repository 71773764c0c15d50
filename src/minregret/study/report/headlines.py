"""The few findings that lead the report. Each is left out unless the runs show it."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from minregret.study.analysis.claims.replication import LPH_SCORE, Outcome, Replication
from minregret.study.analysis.claims.seen import listed
from minregret.study.analysis.dataset import Dataset
from minregret.study.analysis.marks import Mark
from minregret.study.analysis.sample import Sample
from minregret.study.analysis.statistics import Ranking
from minregret.study.design.families import LAYERED, RANDOM, algorithm_label
from minregret.study.report.sensitivity import LphScores
from minregret.study.tables.worst_case import true_ranking

FASTEST, FEWEST_CUTS, WIDER_IS_SLOWER = 2, 3, 4  # numbers of claims


class Headline(NamedTuple):
    heading: str
    text: str


def headlines(
    dataset: Dataset, claims: Mapping[int, Replication], main: Replication, lph: LphScores
) -> list[Headline]:
    return [*_main_result(main), *_exact(claims), *_lph(claims, lph), *_true_regret(dataset)]


def _main_result(main: Replication) -> Iterator[Headline]:
    verbs = {Outcome.REPLICATED: "holds", Outcome.NOT_REPLICATED: "does not hold"}
    if main.outcome in verbs:
        yield Headline(
            f"The thesis's main result on graphs {verbs[main.outcome]}",
            "It says that FO-LR, its heuristic that starts from a linear relaxation, finds better "
            "trees than FO-SBA, which starts from a few cost scenarios. We score the trees by the "
            f"thesis's own objective, which we call induced. {main.sentence} "
            "This conclusion of the thesis is not one of the numbered claims below.",
        )


def _exact(claims: Mapping[int, Replication]) -> Iterator[Headline]:
    numbers = FASTEST, FEWEST_CUTS, WIDER_IS_SLOWER
    if all(claims[number].outcome is Outcome.REPLICATED for number in numbers):
        yield Headline(
            "Its exact algorithms for set covering compare as it says",
            "Branch-and-cut (BC) is faster than the two decompositions (BLD and EB), the three "
            "rank by their numbers of cuts as in the thesis, and wider intervals take longer. "
            f"{claims[FASTEST].sentence}",
        )


def _lph(claims: Mapping[int, Replication], lph: LphScores) -> Iterator[Headline]:
    if lph.fit_model:
        failing = listed(str(n) for n, claim in claims.items() if LPH_SCORE in claim.causes)
        yield Headline(
            "One heuristic, LPH, is probably better than the thesis reports",
            "LPH solves a simplified model, whose value is only an upper bound on the regret of "
            f"its solution. {lph.finding} That it was scored so is our inference: we do not have "
            "the thesis's code. We score LPH by its regret, which is what the thesis describes."
            + f" That difference would explain, wholly or in part, why claims {failing} fail."
            * bool(failing),
        )


def _true_regret(dataset: Dataset) -> Iterator[Headline]:
    changes, marks = [], set[Mark]()
    for family in (RANDOM, LAYERED):
        sample = Sample.of(dataset, family).split()[0]
        true = true_ranking(sample)
        if true.unfinished or not true.friedman.rejects(sample.level):
            continue
        if (before := _first(sample.ranking)) != (after := _first(true)):
            changes.append(f"from {before} to {after} on {family.label} graphs")
            marks |= true.marks
    if changes:
        yield Headline(
            "On graphs, the thesis's objective is a lower bound on the maximum regret",
            "That induced objective takes a tree's worst case to have the tree's arcs at their "
            "upper cost and all others at their lower. But another tree may send more paths along "
            "one of these arcs, and then gains more when that arc is cheap. "
            "When the same trees are scored by their true maximum regret, the "
            f"heuristic with the best mean rank changes {listed(changes)}. SBA takes the best "
            "tree of a few scenarios, and VND is our reconstruction of a neighbourhood search."
            + " Some true regrets are known only within bounds."
            * (Mark.UNCERTIFIED in marks),
        )


def _first(ranking: Ranking) -> str:
    return algorithm_label(min(ranking.mean_ranks, key=ranking.mean_ranks.__getitem__))
