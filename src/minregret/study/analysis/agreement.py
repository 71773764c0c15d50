"""Whether a new run, perhaps of fewer instances and on another machine, bears the archive out."""

from minregret.study.analysis.claims.statements import CLAIMS
from minregret.study.analysis.claims.verdicts import Verdict, judge
from minregret.study.analysis.dataset import Dataset, Run
from minregret.study.analysis.difference import Pair
from minregret.study.analysis.outcomes import settled


def is_contradiction(pair: Pair) -> bool:
    """Whether two runs differ in a way that no limit and no tie between solutions explains."""
    return not pair.same_instance or _refutes(pair.old, pair.new) or _refutes(pair.new, pair.old)


def _refutes(one: Run, other: Run) -> bool:
    return one.regret is not None and settled(one.regret) < settled(other.floor)


def run_lines(pairs: list[Pair]) -> list[str]:
    ended = [pair for pair in pairs if pair.ended_by_itself]
    same = sum(pair.same_regret for pair in ended)
    lines = [
        f"The archive has {len(pairs):,} of these runs. No limit stopped {len(ended):,} of them "
        f"in either, and {same:,} of those have the same regret."
    ]
    if same < len(ended):
        lines.append(
            "A heuristic can end elsewhere on another processor, whose rounding breaks ties "
            "differently. `minregret diff` lists each run that differs."
        )
    for pair in filter(is_contradiction, pairs):
        cause = (
            "a regret is below the other run's bound" if pair.same_instance else "its data differ"
        )
        lines.append(f"CONTRADICTION {pair.new.instance}, {pair.new.full_title}: {cause}.")
    return lines


def claim_lines(archived: Dataset, new: Dataset) -> list[str]:
    lines, undecided = [], []
    for claim in CLAIMS:
        ours, theirs = (judge(claim, each).verdict for each in (new, archived))
        if ours is Verdict.UNDECIDED:
            undecided.append(str(claim.number))
        else:
            there = "as in the archive" if ours is theirs else f"but {theirs} in the archive"
            lines.append(f"Claim {claim.number} is {ours}, {there}.")
    return [*lines, f"Claims that these runs leave undecided: {', '.join(undecided) or 'none'}."]
