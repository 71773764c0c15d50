"""The claims of chapters 6 and 7 in our words, each with the checks that decide it."""

from minregret.study.analysis.claims import measures as m
from minregret.study.analysis.claims import seen
from minregret.study.analysis.claims.orderings import b_hardly_matters, harder_with, less
from minregret.study.analysis.claims.principles import OTHER_RULE
from minregret.study.analysis.claims.significance import (
    all_differ,
    not_normal_and_friedman_rejects,
    not_outranked,
    only_differ,
    ranks_before,
)
from minregret.study.analysis.claims.thresholds import deviates_at_most, keeps_under, solves_all
from minregret.study.analysis.claims.verdicts import Claim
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
        seen=seen.proved(EXACT),
    ),
    Claim(
        2, "On OR-Library, BC is the fastest of the three", (1,), (ORLIB,),
        (less(m.SECONDS, "bc", "bld"), less(m.SECONDS, "bc", "eb")),
        "Paired tests on time: BC below BLD, and BC below EB.", OUR_TIMES,
        seen=seen.means(m.SECONDS, EXACT),
    ),
    Claim(
        3, "On OR-Library, BLD adds the fewest cuts and EB the most", (1,), (ORLIB,),
        (less(m.CUTS, "bld", "bc"), less(m.CUTS, "bld", "eb"), less(m.CUTS, "bc", "eb")),
        "Paired tests on cuts: BLD below BC, BLD below EB, and BC below EB.",
        seen=seen.means(m.CUTS, EXACT),
    ),
    Claim(
        4, "On OR-Library, running time grows with b", (1,), (ORLIB,),
        tuple(harder_with(name, "b", +1) for name in EXACT),
        "A rising trend in b for each of BLD, EB and BC.", OUR_TIMES,
        seen=seen.time_by_b("bc"),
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
        seen=seen.proved_by_density(EXACT),
    ),
    Claim(
        6, "Both fix-and-optimize heuristics fix over 90% of the columns", (3, 4), COVERING,
        tuple(keeps_under(name, 10) for name in FIX_AND_OPTIMIZE),
        "In each family, each heuristic's mean share of kept columns is under 10%.",
        is_independent=False,
        seen=seen.means(m.KEPT, FIX_AND_OPTIMIZE),
    ),
    Claim(
        7, "On covering, FO-LR's first step is faster than FO-SBA's", (3, 4), COVERING,
        (less(m.FIRST_STEP, "fo-lr", "fo-sba"),),
        "In each family, a paired test on the time of the first step. FO-SBA's includes SBA's "
        "evaluations of the regret, as in the thesis.", OUR_TIMES,
        is_independent=False,
        seen=seen.means(m.FIRST_STEP, FIX_AND_OPTIMIZE),
    ),
    Claim(
        8, "On covering, FO-SBA has the least mean deviation", (5, 6), COVERING,
        tuple(
            less(m.DEVIATION, "fo-sba", other, also_in_mean=True)
            for other in ON_COVERING if other != "fo-sba"
        ),
        "In each family, a paired test on deviation against each other heuristic. "
        "The means must point the same way as the test.",
        seen=seen.means(m.DEVIATION, ON_COVERING),
    ),
    Claim(
        9, "On OR-Library only FO-SBA and FO-LR differ significantly", (7,), (ORLIB,),
        (only_differ(ON_COVERING, ("fo-sba", "fo-lr")),),
        "Nemenyi's test separates that pair, and none of the other five.",
        seen=seen.separated("fo-sba", "fo-lr"),
    ),
    Claim(
        10, "On Shunji instances LPH is significantly worse than each other heuristic",
        (7,), (SHUNJI,),
        (ranks_before([(a, "lph") for a in ON_COVERING if a != "lph"]),),
        "Nemenyi's test separates LPH from each of the others, and LPH has the worse mean rank.",
        seen=seen.ranked("lph"),
    ),
    Claim(
        11, "On Shunji instances FO-LR is significantly better than each other heuristic",
        (7,), (SHUNJI,),
        (ranks_before([("fo-lr", a) for a in ON_COVERING if a != "fo-lr"]),),
        "Nemenyi's test separates FO-LR from each of the others, and FO-LR has the better mean "
        "rank.",
        "Chapter 7 says this. The thesis's own Table 6.7 does not show it.",
        seen=seen.ranked("fo-lr"),
    ),
    Claim(
        12, "The MILP solves every random graph of up to 200 nodes, and b hardly matters",
        (8,), (RANDOM,),
        (solves_all("milp", most_nodes=200), b_hardly_matters("milp", most_nodes=200)),
        "The MILP proves every such graph. In the rows that it solves whole (half of them at "
        "least), each time is divided by its row's geometric mean, and the geometric means for the "
        "values of b lie within a factor of 1.5. A wider factor contradicts only with a trend.",
        OUR_TIMES, needs_literal_model=True,
        seen=seen.proved_up_to("milp", most_nodes=200),
    ),
    Claim(
        13, "Layered graphs get harder as b falls", (9,), (LAYERED,),
        (harder_with("milp", "b", -1),),
        "A falling trend in b for the MILP.",
        OTHER_RULE, needs_literal_model=True,
        seen=seen.time_by_b("milp"),
    ),
    Claim(
        14, "Both heuristics keep under 6% of a random graph's arcs, FO-SBA fewer than FO-LR",
        (10,), (RANDOM,),
        (*(keeps_under(name, 6) for name in FIX_AND_OPTIMIZE), less(m.KEPT, "fo-sba", "fo-lr")),
        "Each heuristic's mean share of kept arcs is under 6%, and a paired test on that share.",
        is_independent=False,
        seen=seen.means(m.KEPT, FIX_AND_OPTIMIZE),
    ),
    Claim(
        15, "On random graphs SBA is the fastest heuristic and VND the slowest", (12,), (RANDOM,),
        (
            *(less(m.SECONDS, "sba", other) for other in ON_GRAPHS if other != "sba"),
            *(less(m.SECONDS, other, "vnd") for other in FIX_AND_OPTIMIZE),
        ),
        "Paired tests on time: SBA below each other heuristic, and each other below VND.",
        f"{OUR_TIMES} {OUR_VND}",
        seen=seen.means(m.SECONDS, ON_GRAPHS),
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
        seen=seen.rows_and_rank("fo-lr", 0.7),
    ),
    Claim(
        17, "On both graph families every pair of heuristics differs significantly", (14,), GRAPHS,
        (all_differ(ON_GRAPHS),),
        "In each family, Nemenyi's test separates all six pairs.", OUR_VND,
        seen=seen.separated("vnd", "fo-lr"),
    ),
    Claim(
        18, "On all four families the deviations are not normal, and Friedman's test rejects",
        (), COVERING + GRAPHS,
        (not_normal_and_friedman_rejects(list(dict.fromkeys(ON_COVERING + ON_GRAPHS))),),
        "In each family, Shapiro-Wilk rejects for each heuristic's deviations, and Friedman's test "
        "rejects. Deviations that are equal on a whole family are not normal.",
        seen=seen.rejections,
    ),
)

# What the thesis concludes from its claims. These have no number, and no registered verdict.
MAIN_RESULT = Claim(
    0, "On graphs, FO-LR finds better trees than FO-SBA", (12, 13), GRAPHS,
    (less(m.DEVIATION, "fo-lr", "fo-sba"),),
    "In each family, a paired test on deviation.",
    seen=seen.wins("fo-lr", "fo-sba"),
)
RECOMMENDATIONS = {
    f"Use {label} on {where}": (
        Claim(
            0, "No other heuristic finds significantly better solutions", (7,), (family,),
            (not_outranked(name, ON_COVERING),),
            f"Nemenyi's test puts no heuristic before {label}.",
            seen=seen.ranked(name),
        ),
        Claim(
            0, "It is faster than SBA and FO-SBA", (table,), (family,),
            (less(m.SECONDS, name, "sba"), less(m.SECONDS, name, "fo-sba")),
            "Paired tests on time.", OUR_TIMES,
            seen=seen.means(m.SECONDS, (name, "sba", "fo-sba")),
        ),
    )
    for name, label, where, family, table in (
        ("lph", "LPH", "OR-Library's instances", ORLIB, 5),
        ("fo-lr", "FO-LR", "the large Shunji instances", SHUNJI, 6),
    )
}
# fmt: on
