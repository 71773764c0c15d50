"""The principles behind every claim's rule, as the report and docs/claims.md print them."""

from minregret.study.analysis.claims.measures import CLOSE_TIMES
from minregret.study.analysis.claims.orderings import MOST_CUT_SHORT
from minregret.study.design import thesis_grid

NOT_INDEPENDENT = (
    "The interval rule, SBA's scenarios and FO-LR's relaxation were chosen with the published "
    "sizes in view. Agreement on kept columns and arcs, and on claims 6, 7 and 14, is therefore "
    "not independent evidence."
)
OTHER_RULE = "The thesis's layered graphs probably came from another rule than the one it states."

PRINCIPLES = {
    "Parts": (
        "A claim is confirmed when all its parts are, in each family that it names. It is "
        "contradicted when any part is. Otherwise it is undecided."
    ),
    "Instances": (
        "Only instances of the thesis's sizes and settings count, pooled by family. Reduced sizes "
        "and stand-ins decide nothing. 'Every' needs all 75 OR-Library instances, or at least one "
        "graph of each setting."
    ),
    "Unfinished runs": (
        "Cheap jobs run first, so finished runs are no fair sample. A part stays undecided until "
        "its runs have finished, unless one of them is already a counterexample."
    ),
    "Limits": (
        f"A run is cut short when a limit below the thesis's ({thesis_grid.TIME_LIMIT:,} s, "
        f"{thesis_grid.MEMORY_LIMIT_MB // 1000} GB) stops it. It contradicts no claim that "
        "something gets solved."
    ),
    "Paired tests": (
        "Wilcoxon's two-sided signed-rank test at the level `significance`, on ratios of times and "
        "cuts and on differences of anything else. A run that was cut short or not certified "
        "gives only a range. It enters at the end of that range least favourable to the verdict. "
        f"Mean times within {CLOSE_TIMES - 1:.0%} of each other decide no ordering."
    ),
    "Trends": (
        "Kendall's two-sided test between the parameter and hardness, on the pairs of instances "
        "that are otherwise alike. Solved instances rank by time, and unsolved ones after them by "
        "gap. With more than "
        f"{MOST_CUT_SHORT:.0%} of the runs cut short, the unsolved ones tie."
    ),
    "The model": (
        "Our reductions change how the MILP's time depends on b. So claims 12 and 13 count only "
        "runs with `tree_reductions` off. Where those leave out the larger graphs, the verdict "
        "says so, and claim 12 cannot be confirmed."
    ),
    "Readings": (
        "A verdict is that of the config's `rank_ties`, with LPH scored by its regret. Where the "
        "other ranking of ties, or the value of LPH's model, gives another, the verdict says so."
    ),
    "The thesis's tests": (
        "When Shapiro-Wilk, Friedman or Nemenyi does not reject, that counts only with as many "
        "instances as the thesis had. Nemenyi's verdict must hold for all values in the runs' "
        "ranges. That of the other two must hold at both ends, and without those instances."
    ),
}

OUTCOME_RULES = {
    "Order": (
        "A claim has parts: each comparison, pair or test, in each family. A part is not "
        "comparable if it can only be judged on a substitute of ours, or if its verdict turns with "
        "a choice that the thesis leaves open. Otherwise it is inconclusive, replicated or not "
        "replicated, as its verdict is undecided, confirmed or contradicted. A claim is not "
        "replicated if any part is. Otherwise it is not comparable if any part is, and then "
        "inconclusive if any part is."
    ),
    "Substitutes": (
        "They are our reconstruction of VND, our reduced model of trees and, for a count of "
        "instances solved, our solvers. They confirm as little as they refute. A test on ranks is "
        "about VND only if it names VND."
    ),
    "Open choices": (
        "They are the ranking of ties, whether times include the building of models, the rounding "
        "of intervals, SBA's scenarios, VND's neighbourhoods, FO-LR's relaxation and the settings "
        "of the master problem's solver. Only those that the records let us change are tried. LPH "
        "is scored by its regret, as the thesis says."
    ),
    "Turning": (
        "An undecided part stays inconclusive, since further runs may settle it. "
        "A decided verdict turns if another choice, on all the instances and under the same "
        "limits, changes it at all. Fewer or shorter runs may just lack the power to decide. They "
        "turn it only if they give the opposite verdict, while our own runs on those instances do "
        "not."
    ),
    "Later runs": (
        "A variation that only raises the time limit stands in for the runs that were stopped, "
        "though in a comparison of times only on the same kind of processor. Of the variations on "
        "the literal model, the largest finished one counts. Times without the building of models "
        "come from a variation that repeats all of a part's runs unchanged, if there is one, since "
        "the earliest records do not say how long each step spent on building."
    ),
    "Rows": (
        "Claim 16 leaves out the three rows of 300 nodes and a density of 0.5 or more. The "
        "thesis's MILP and VND ran out of memory there, so it had nothing to hold FO-LR against."
    ),
}
