"""The report's opening: the claims by their outcome, and the terms that the rest uses."""

from collections import Counter
from collections.abc import Sequence

from minregret.study.analysis.claims.replication import Outcome, Replication
from minregret.study.analysis.claims.seen import listed
from minregret.study.analysis.claims.verdicts import Judgement, Verdict

# From a report in results/<scale> or results/archive of a checkout.
FINDINGS = "../../docs/findings.md"

TERMS = {
    "Regret, Z": (
        "Each cost is known only as an interval. A solution's regret is the most by which it can "
        "cost more than the best one. For trees the thesis uses a lower bound on that."
    ),
    "b": "The intervals' width: costs lie within about (1 ± b) times a nominal one.",
    "Covering": "Set covering problems, from OR-Library's sets 4 to 6 or generated (Shunji).",
    "Graphs": "Shortest path trees, on random graphs and on layered ones.",
    "BLD, EB, BC, MILP": (
        "The thesis's exact algorithms: Benders-like decomposition, its extension and "
        "branch-and-cut for covering, and a mixed-integer linear program for trees. The first "
        "three add constraints called cuts."
    ),
    "SBA, LPH, VND": (
        "Heuristics: the best optimum of a range of scenarios, a model with a relaxed adversary, "
        "and a neighbourhood search."
    ),
    "FO-SBA, FO-LR": (
        "Fix-and-optimize, the thesis's own heuristics. The first step keeps the variables that "
        "SBA or a linear relaxation uses, and the second solves that smaller problem."
    ),
    "Deviation": "The percentage by which a regret exceeds the best known one.",
    "Gap": "The percentage by which a run's proven lower bound falls short of its regret.",
    "Tests": (
        "Wilcoxon's compares two algorithms on the same instances, and Kendall's looks for a "
        "trend. Friedman's asks whether any heuristics differ in rank, Nemenyi's which, and "
        "Shapiro-Wilk's whether values are normal. A small p speaks against chance."
    ),
}

MEANINGS = {
    Outcome.REPLICATED: "Our runs agree with the thesis.",
    Outcome.NOT_REPLICATED: (
        "Our runs do not show what the thesis reports. It leaves some choices open, but none of "
        "those that we varied explains this. If it reports a significant difference, this outcome "
        "may mean only that our test finds none."
    ),
    Outcome.NOT_COMPARABLE: (
        "We had to replace something that the thesis used, or to choose where it is silent, and "
        "the result rests on that. So it speaks neither for the thesis nor against it."
    ),
    Outcome.INCONCLUSIVE: "Our runs do not settle it.",
}


def verdicts_and_outcomes(judgements: Sequence[Judgement]) -> str:
    """How a claim's verdict differs from its outcome, with the count of each verdict."""
    counts = Counter(each.verdict for each in judgements)
    tally = listed(f"{counts[verdict]} {verdict}" for verdict in Verdict)
    return (
        "We judge each claim twice. The first judgement, its verdict, follows rules that we fixed "
        f"before the run. They give {tally}. The second, its outcome, follows rules that we added "
        "after seeing the results. They take into account how our set-up differs from the "
        "thesis's, and they count later, longer runs, which can settle an undecided claim. The "
        "claims are grouped by outcome."
    )


def by_outcome(claims: Sequence[Replication]) -> dict[Outcome, list[Replication]]:
    """The claims by outcome. Within an outcome, claims with the same causes stand together."""
    causes = list(dict.fromkeys(each.causes for each in claims))
    ordered = sorted(claims, key=lambda each: (not each.causes, causes.index(each.causes)))
    return {outcome: [each for each in ordered if each.outcome is outcome] for outcome in Outcome}
