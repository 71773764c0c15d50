"""The step from a verdict to an outcome, on made-up records that agree with the thesis."""

from dataclasses import replace

import pytest
from study.made_up import dataset, stopped, thesis_runs, with_regret

from minregret.study.analysis.claims import replication
from minregret.study.analysis.claims.measures import BUILDING
from minregret.study.analysis.claims.replication import Study
from minregret.study.analysis.claims.statements import CLAIMS, MAIN_RESULT, RECOMMENDATIONS
from minregret.study.analysis.claims.verdicts import judge
from minregret.study.design.families import LAYERED, ORLIB, RANDOM

COVERS = thesis_runs([ORLIB])
ROUNDING = replication.OPEN_CHOICES["interval_rule"]


def edited(runs, algorithm, edit, where=lambda run: True):
    return [edit(r) if r.algorithm == algorithm and where(r) else r for r in runs]


def slowed(runs, algorithm):
    return edited(runs, algorithm, lambda run: replace(run, seconds=100 * run.seconds))


def varied(runs, others, **entry):
    data = dataset(runs, variations={"other": entry})
    return replace(data, varied=tuple(replace(run, variation="other") for run in others))


def judged(number, data, family=None):
    """The verdict, the outcome and its causes."""
    claim = CLAIMS[number - 1]
    claim = replace(claim, families=(family,)) if family else claim
    found = Study(data).replicate(claim)
    return judge(claim, data).verdict, found.outcome, found.causes


def test_an_outcome_follows_a_verdict_that_rests_on_no_choice():
    assert judged(2, dataset(COVERS)) == ("confirmed", "replicated", ())
    assert judged(2, dataset(slowed(COVERS, "bc"))) == ("contradicted", "not replicated", ())
    assert judged(2, dataset([])) == ("undecided", "inconclusive", ())


def test_a_count_of_solved_instances_says_nothing_either_way():
    expected = "not comparable", (replication.SOLVER,)
    assert judged(1, dataset(COVERS)) == ("confirmed", *expected)
    assert judged(1, dataset(edited(COVERS, "bld", stopped))) == ("contradicted", *expected)


def test_our_vnd_says_nothing_either_way_but_hides_no_other_failure():
    graphs, expected = thesis_runs([RANDOM], 1), ("not comparable", (replication.VND,))
    assert judged(15, dataset(graphs)) == ("confirmed", *expected)
    fast = edited(graphs, "vnd", lambda run: replace(run, seconds=1.0))
    assert judged(15, dataset(fast)) == ("contradicted", *expected)
    assert judged(15, dataset(slowed(graphs, "sba")))[1] == "not replicated"


def test_only_the_printed_model_bears_on_its_running_time():
    graphs = thesis_runs([LAYERED], 1)
    assert judged(13, dataset(graphs))[1:] == ("not comparable", (replication.REDUCED_MODEL,))
    assert judged(13, dataset(graphs, tree_reductions=False))[1] == "replicated"


def test_a_later_and_larger_run_of_the_printed_model_changes_the_outcome_alone():
    graphs = thesis_runs([LAYERED], 1)
    runs = [run for run in graphs if run.algorithm == "milp"]
    entry = {"settings": {"tree_reductions": False}}
    data = dataset(graphs, variations={"first": entry, "later": entry})
    both = [replace(r, variation="first") for r in runs[:2]]
    both += [replace(r, variation="later") for r in runs]
    assert judged(13, replace(data, varied=tuple(both)))[:2] == ("undecided", "replicated")


def test_a_variation_without_the_milp_is_no_run_of_the_printed_model():
    graphs = thesis_runs([LAYERED], 1)
    others = [run for run in graphs if run.algorithm == "fo-lr"]
    data = varied(graphs, others, settings={"tree_reductions": False})
    assert judged(13, data) == ("undecided", "not comparable", (replication.REDUCED_MODEL,))


def test_longer_runs_stand_in_for_stopped_ones():
    short = edited(COVERS, "bc", lambda run: stopped(run, time_limit=1))
    assert judged(2, dataset(short))[1] == "inconclusive"
    assert judged(2, varied(short, COVERS, time_limit=3600))[:2] == ("undecided", "replicated")
    elsewhere = [replace(run, cpu="another") for run in COVERS]
    (part, _) = Study(varied(short, elsewhere, time_limit=3600)).replicate(CLAIMS[1]).parts
    assert "on 75 pairs" in part.evidence.findings[0].figures
    other_intervals = varied(short, COVERS, time_limit=3600, interval_rule="integer")
    assert judged(2, other_intervals)[1] == "inconclusive"


@pytest.mark.parametrize("ours_agree", [True, False])
def test_an_open_choice_that_reverses_a_verdict_makes_it_not_comparable(ours_agree):
    ours, others = (COVERS, slowed(COVERS, "bc"))[:: 1 if ours_agree else -1]
    data = varied(ours, others, interval_rule="integer", time_limit=3600)
    assert judged(2, data)[1:] == ("not comparable", (ROUNDING,))
    untuned = varied(ours, others, settings={"master": "scip-defaults"})
    assert judged(2, untuned)[2] == (replication.OPEN_CHOICES["master"],)
    assert judged(2, varied(ours, others, settings={"fo_second_step": "bc"}))[2] == ()


def test_a_choice_that_leaves_it_undecided_counts_only_on_all_instances():
    tied = [replace(run, seconds=1.0) for run in COVERS]
    assert judged(2, varied(COVERS, tied, interval_rule="integer"))[1] == "not comparable"
    fewer = [run for run in tied if run.set == 4]
    assert judged(2, varied(COVERS, fewer, interval_rule="integer"))[1] == "replicated"


def test_a_verdict_that_turns_with_the_ranking_of_ties_is_not_comparable():
    times = {"sba": 2, "lph": 3, "fo-sba": 4, "fo-lr": 1}
    runs = [
        replace(with_regret(run, 1000), seconds=times.get(run.algorithm, 9))
        for run in thesis_runs(CLAIMS[10].families)
    ]
    assert judged(11, dataset(runs)) == ("contradicted", "not comparable", (replication.TIES,))


def test_a_first_step_that_is_slow_through_building_is_not_comparable():
    def slow(built):
        return edited(
            COVERS, "fo-lr", lambda run: replace(run, preprocess_seconds=50, build_seconds=built)
        )

    assert judged(7, dataset(slow(50)), ORLIB) == ("contradicted", "not comparable", (BUILDING,))
    assert judged(7, dataset(slow(1)), ORLIB)[1] == "not replicated"


@pytest.mark.parametrize(("built", "outcome"), [(1, "not replicated"), (50, "not comparable")])
def test_a_repeat_tells_how_much_of_the_building_was_the_first_steps(built, outcome):
    ours = edited(COVERS, "fo-lr", lambda r: replace(r, preprocess_seconds=50, build_seconds=50))
    again = [replace(run, cpu="another", preprocess_build_seconds=0) for run in ours]
    again = edited(again, "fo-lr", lambda run: replace(run, preprocess_build_seconds=built))
    assert judged(7, varied(ours, again), ORLIB)[:2] == ("contradicted", outcome)
    assert judged(7, varied(ours, again[:-20]), ORLIB)[1] == "not comparable"


def test_lph_is_scored_by_its_regret_and_the_other_score_is_named_as_the_cause():
    runs = edited(COVERS, "lph", lambda run: replace(with_regret(run, 1000), model_value=1300))
    expected = "contradicted", "not replicated", (replication.LPH_SCORE,)
    assert judged(8, dataset(runs), ORLIB) == expected
    unrecorded = [replace(run, model_value=None) for run in runs]
    assert judged(8, dataset(unrecorded), ORLIB)[2] == ()


@pytest.mark.parametrize(("density", "outcome"), [(0.25, "not replicated"), (1, "not comparable")])
def test_only_the_rows_that_the_thesis_had_count_against_fo_lr(density, outcome):
    runs = edited(
        thesis_runs([RANDOM]),
        "fo-lr",
        lambda run: with_regret(run, 1009),
        lambda run: (run.nodes, run.density) == (300, density),
    )
    assert judged(16, dataset(runs), RANDOM)[:2] == ("contradicted", outcome)


def test_a_recommendation_is_judged_by_each_of_its_reasons():
    reasons = RECOMMENDATIONS["Use LPH on OR-Library's instances"]
    best = edited(COVERS, "lph", lambda run: replace(with_regret(run, 1000), seconds=0.001))
    for runs, outcome in ((best, "replicated"), (slowed(COVERS, "lph"), "not replicated")):
        assert [Study(dataset(runs)).replicate(it).outcome for it in reasons] == [outcome] * 2


def test_a_sentence_has_the_figures_and_all_that_qualifies_them():
    runs = [run for run in COVERS if run.instance.endswith("_0")]
    runs = [replace(r, stand_in=True) for r in edited(runs, "eb", stopped, lambda r: r.b == 0.9)]
    assert Study(dataset(runs)).replicate(CLAIMS[0]).sentence == (
        "On 9 OR-Library instances (stand-in data, 3 stopped runs), "
        "the number solved is 9 by BLD, 6 by EB and 9 by BC."
    )
    graphs = edited(
        thesis_runs([RANDOM], 1), "fo-lr", lambda run: with_regret(run, 2000), lambda r: r.b == 0.9
    )
    assert Study(dataset(graphs)).replicate(MAIN_RESULT).sentence == (
        "On 36 Random graphs (induced objective), FO-LR has less regret than FO-SBA on 24 and "
        "more on 12; nothing has run on Layered graphs."
    )


def test_a_sentence_names_the_algorithm_that_it_lacks():
    data = dataset(run for run in COVERS if run.algorithm != "eb")
    said = Study(data).replicate(CLAIMS[0]).sentence
    assert said == "The config does not run EB on OR-Library instances."


def test_a_sentence_says_that_a_place_is_shared():
    tied = dataset(with_regret(run, 1000) for run in thesis_runs(CLAIMS[9].families, 1))
    assert "LPH shares place 1 among the 4" in Study(tied).replicate(CLAIMS[9]).sentence
