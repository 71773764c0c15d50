"""The claims of chapters 6 and 7 in our words, each with the checks that decide it."""

from minregret.study.analysis.claims import measures as m
from minregret.study.analysis.claims.orderings import b_hardly_matters, harder_with, less
from minregret.study.analysis.claims.principles import OTHER_RULE
from minregret.study.analysis.claims.significance import (
    all_differ,
    not_normal_and_friedman_rejects,
    only_differ,
    ranks_before,
)
from minregret.study.analysis.claims.thresholds import deviates_at_most, keeps_under, solves_all
from minregret.study.analysis.claims.verdicts import Check, Claim
from minregret.study.design.families import FIX_AND_OPTIMIZE, LAYERED, ORLIB, RANDOM, SHUNJI

COVERING, GRAPHS = (ORLIB, SHUNJI), (RANDOM, LAYERED)
EXACT, ON_COVERING, ON_GRAPHS = ORLIB.exact, ORLIB.heuristics, RANDOM.heuristics

OUR_TIMES = "The times are those of our code on open solvers, compared only with each other."
OUR_VND = "VND is our reconstruction."


# fmt: off
CLAIMS = (
    Claim(
        1, "BLD, EB and BC each solve every OR-Library instance", (1,), (ORLIB,),
        tuple(solves_all(name) for name in EXACT),
        "Each proves all 75 instances. One run that fails within the thesis's limits contradicts.",
        topic="the exact algorithms solve all of OR-Library",
    ),
    Claim(
        2, "On OR-Library, BC is the fastest of the three", (1,), (ORLIB,),
        (less(m.SECONDS, "bc", "bld"), less(m.SECONDS, "bc", "eb")),
        "Paired tests on time: BC below BLD, and BC below EB.", OUR_TIMES,
        topic="branch-and-cut is the fastest exact algorithm",
    ),
    Claim(
        3, "On OR-Library, BLD adds the fewest cuts and EB the most", (1,), (ORLIB,),
        (less(m.CUTS, "bld", "bc"), less(m.CUTS, "bld", "eb"), less(m.CUTS, "bc", "eb")),
        "Paired tests on cuts: BLD below BC, BLD below EB, and BC below EB.",
        topic="the numbers of cuts have the published order",
    ),
    Claim(
        4, "On OR-Library, running time grows with b", (1,), (ORLIB,),
        tuple(harder_with(name, "b", +1) for name in EXACT),
        "A rising trend in b for each of BLD, EB and BC.", OUR_TIMES,
        topic="wider intervals take longer",
    ),
    Claim(
        5, "On Shunji instances EB solves the fewest, and denser instances are easier",
        (2,), (SHUNJI,),
        (
            less(m.SOLVED, "eb", "bld"), less(m.SOLVED, "eb", "bc"),
            *(harder_with(name, "density", -1) for name in EXACT),
        ),
        "Paired tests on being solved: EB below BLD, and EB below BC. "
        "A falling trend in density for each of the three.", OUR_TIMES,
        topic="on large covers EB is the weakest, and denser ones are easier",
    ),
    Claim(
        6, "Both fix-and-optimize heuristics fix over 90% of the columns", (3, 4), COVERING,
        tuple(keeps_under(name, 10) for name in FIX_AND_OPTIMIZE),
        "In each family, each heuristic's mean share of kept columns is under 10%.",
        is_independent=False,
        topic="fix-and-optimize drops most columns",
    ),
    Claim(
        7, "On covering, FO-LR's first step is faster than FO-SBA's", (3, 4), COVERING,
        (less(m.FIRST_STEP, "fo-lr", "fo-sba"),),
        "In each family, a paired test on the time of the first step. FO-SBA's includes SBA's "
        "evaluations of the regret, as in the thesis.", OUR_TIMES,
        is_independent=False,
        topic="FO-LR chooses its columns faster than FO-SBA",
    ),
    Claim(
        8, "On covering, FO-SBA has the least mean deviation", (5, 6), COVERING,
        tuple(
            less(m.DEVIATION, "fo-sba", other, also_in_mean=True)
            for other in ON_COVERING if other != "fo-sba"
        ),
        "In each family, a paired test on deviation against each other heuristic. "
        "The means must point the same way as the test.",
        topic="FO-SBA is the best heuristic on covering",
    ),
    Claim(
        9, "On OR-Library only FO-SBA and FO-LR differ significantly", (7,), (ORLIB,),
        (only_differ(ON_COVERING, ("fo-sba", "fo-lr")),),
        "Nemenyi's test separates that pair, and none of the other five.",
        topic="on OR-Library only FO-SBA and FO-LR differ",
    ),
    Claim(
        10, "On Shunji instances LPH is significantly worse than each other heuristic",
        (7,), (SHUNJI,),
        (ranks_before([(a, "lph") for a in ON_COVERING if a != "lph"]),),
        "Nemenyi's test separates LPH from each of the others, and LPH has the worse mean rank.",
        topic="LPH is the worst on large covers",
    ),
    Claim(
        11, "On Shunji instances FO-LR is significantly better than each other heuristic",
        (7,), (SHUNJI,),
        (ranks_before([("fo-lr", a) for a in ON_COVERING if a != "fo-lr"]),),
        "Nemenyi's test separates FO-LR from each of the others, and FO-LR has the better mean "
        "rank.",
        "Chapter 7 says this. The thesis's own Table 6.7 does not show it.",
        topic="FO-LR is the best on large covers",
    ),
    Claim(
        12, "The MILP solves every random graph of up to 200 nodes, and b hardly matters",
        (8,), (RANDOM,),
        (solves_all("milp", most_nodes=200), b_hardly_matters("milp", most_nodes=200)),
        "The MILP proves every such graph. In the rows that it solves whole (half of them at "
        "least), each time is divided by its row's geometric mean, and the geometric means for the "
        "values of b lie within a factor of 1.5. A wider factor contradicts only with a trend.",
        OUR_TIMES, needs_literal_model=True,
        topic="the MILP solves the smaller random graphs, whatever the intervals' width",
    ),
    Claim(
        13, "Layered graphs get harder as b falls", (9,), (LAYERED,),
        (harder_with("milp", "b", -1),),
        "A falling trend in b for the MILP.",
        OTHER_RULE, needs_literal_model=True,
        topic="narrower intervals make layered graphs harder",
    ),
    Claim(
        14, "Both heuristics keep under 6% of a random graph's arcs, FO-SBA fewer than FO-LR",
        (10,), (RANDOM,),
        (*(keeps_under(name, 6) for name in FIX_AND_OPTIMIZE), less(m.KEPT, "fo-sba", "fo-lr")),
        "Each heuristic's mean share of kept arcs is under 6%, and a paired test on that share.",
        is_independent=False,
        topic="fix-and-optimize drops most arcs",
    ),
    Claim(
        15, "On random graphs SBA is the fastest heuristic and VND the slowest", (12,), (RANDOM,),
        (
            *(less(m.SECONDS, "sba", other) for other in ON_GRAPHS if other != "sba"),
            *(less(m.SECONDS, other, "vnd") for other in FIX_AND_OPTIMIZE),
        ),
        "Paired tests on time: SBA below each other heuristic, and each other below VND.",
        f"{OUR_TIMES} {OUR_VND}",
        topic="on random graphs SBA is the fastest and VND the slowest",
    ),
    Claim(
        16, "On graphs, FO-LR's mean deviation is at most 0.7% in every row, and it ranks first",
        (12, 13), GRAPHS,
        (
            deviates_at_most("fo-lr", 0.7),
            *(less(m.DEVIATION, "fo-lr", other) for other in ON_GRAPHS if other != "fo-lr"),
        ),
        "Each row's mean rounds to 0.7% or less, even if runs that were cut short had found a "
        "better Z. A row of fewer than 15 graphs contradicts only if it would with zeros for the "
        "rest. Paired tests on deviation put FO-LR before each other heuristic.",
        OUR_VND,
        topic="FO-LR is nearly optimal on graphs, and the best there",
    ),
    Claim(
        17, "On both graph families every pair of heuristics differs significantly", (14,), GRAPHS,
        (all_differ(ON_GRAPHS),),
        "In each family, Nemenyi's test separates all six pairs.", OUR_VND,
        topic="all heuristics differ on graphs",
    ),
    Claim(
        18, "On all four families the deviations are not normal, and Friedman's test rejects",
        (), COVERING + GRAPHS,
        (Check(None, not_normal_and_friedman_rejects),),
        "In each family, Shapiro-Wilk rejects for each heuristic's deviations, and Friedman's test "
        "rejects. Deviations that are equal on a whole family are not normal.",
        topic="the data call for rank tests, and these find differences",
    ),
)
# fmt: on
