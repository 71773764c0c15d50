"""The thesis's 18 empirical claims, each with a verdict computed from the run records."""

from dataclasses import replace

from minregret.study.analysis.claims.readings import other_readings
from minregret.study.analysis.claims.statements import CLAIMS
from minregret.study.analysis.claims.verdicts import Judgement, judge
from minregret.study.analysis.dataset import Dataset


def judge_all(dataset: Dataset) -> list[Judgement]:
    """Judge each claim under the config's reading, and note its verdicts under other readings."""
    others, judgements = other_readings(dataset), []
    for claim in CLAIMS:
        judgement = judge(claim, dataset)
        readings = {
            name: judge(claim, other).verdict if claim.rests_on_regrets else judgement.verdict
            for name, other in others.items()
        }
        judgements.append(replace(judgement, readings=readings))
    return judgements
