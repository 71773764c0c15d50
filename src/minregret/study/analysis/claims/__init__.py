"""The thesis's 18 empirical claims, each with a verdict computed from the run records."""

from minregret.study.analysis.claims.statements import CLAIMS
from minregret.study.analysis.claims.verdicts import Judgement, judge
from minregret.study.analysis.dataset import Dataset


def judge_all(dataset: Dataset) -> list[Judgement]:
    return [judge(claim, dataset) for claim in CLAIMS]
