"""Table cells against values worked out by hand from small fixed sets of records."""

from dataclasses import replace

import pytest
from study.made_up import dataset, own_dataset, run, thesis_runs, without_result

from minregret.errors import InputError
from minregret.study.design.families import LAYERED, ORLIB, RANDOM, SHUNJI
from minregret.study.tables import all_tables
from minregret.study.tables.thesis import thesis_table

GRAPH = {"family": "random", "kind": "tree", "set": None, "nodes": 100, "density": 0.25}


def cells(table, row=0):
    chosen = table.rows[row]
    headings = [*table.stub, *map(str, table.columns)]
    return dict(zip(headings, [*chosen.marked_labels, *map(str, chosen.cells)], strict=True))


def named(data, name):
    (table,) = [table for table in all_tables(data) if table.name == name]
    return table


def test_exact_algorithms_average_cuts_over_all_gaps_over_unsolved_and_times_over_solved():
    runs = [
        run("bld", "a", status="optimal", cuts=2, seconds=1),
        run("bld", "b", status="optimal", cuts=4, seconds=3),
        run("bld", "c", 200, status="time_limit", cuts=9, seconds=3600, lower_bound=150),
        run("eb", "a", 100, status="time_limit", cuts=10, lower_bound=90),
        run("eb", "b", 125, status="time_limit", cuts=20, lower_bound=100),
        run("eb", "c", 200, status="time_limit", cuts=30, lower_bound=140),
        *(run("bc", name, status="optimal", cuts=7, seconds=0.25) for name in "abc"),
    ]
    assert cells(thesis_table(dataset(runs), 1)) == {
        "b": "0.3",
        "set": "4",
        "BLD opt": "2",
        "BLD cuts": "5.0 ± 3.6†",  # the variance is (9 + 1 + 16) / 2 = 13
        "BLD gap (%)": "25.0 ± 0.0",
        "BLD t (s)": "2.00 ± 1.41",
        "EB opt": "0",
        "EB cuts": "20.0 ± 10.0†",
        "EB gap (%)": "20.0 ± 10.0",  # of 10, 20 and 30
        "EB t (s)": "—",
        "BC opt": "3",
        "BC cuts": "7.0 ± 0.0",
        "BC gap (%)": "0.0 ± 0.0",
        "BC t (s)": "0.25 ± 0.00",
    }


def test_kept_columns_and_the_two_steps():
    runs = [
        run("fo-sba", "a", kept=70, preprocess_seconds=1, solve_seconds=0.5),
        run("fo-sba", "b", kept=90, preprocess_seconds=2, solve_seconds=0.5, variables=2000),
    ]
    row = cells(thesis_table(dataset(runs), 3))
    assert row["FO-SBA |S'|"] == "80.0 ± 14.1"
    assert row["FO-SBA |S'|/|S| (%)"] == "5.8"  # the mean of 7 and 4.5
    assert (row["FO-SBA t_p (s)"], row["FO-SBA t_t (s)"]) == ("1.50 ± 0.71", "0.50 ± 0.00")
    assert row["FO-LR |S'|"] == "not run"


def test_deviations_are_from_the_best_of_the_thesis_algorithms_alone():
    runs = [
        *(run("bc", "a", 100), run("sba", "a", 110), run("lph", "a", 100), run("exact", "a", 50)),
        *(run("bc", "b", 250), run("sba", "b", 260), run("lph", "b", 200), run("exact", "b", 200)),
    ]
    row = cells(thesis_table(dataset(runs), 5))
    assert (row["SBA dev (%)"], row["LPH dev (%)"]) == ("20.0 ± 14.1", "0.0 ± 0.0")
    assert cells(named(dataset(runs), "added_orlib"))["exact dev (%)"] == "0.0 ± 0.0"


def test_a_deviation_from_zero_is_left_out_and_counted():
    runs = [run("lph", "a", 0), run("sba", "a", 5), run("lph", "b", 50), run("sba", "b", 60)]
    table = thesis_table(dataset(runs), 5)
    assert (cells(table)["SBA dev (%)"], cells(table)["LPH dev (%)"]) == (
        "20.0 ± 0.0‡",
        "0.0 ± 0.0",
    )
    assert "(values left out: 1)" in table.footnotes[-1]


def test_the_milp_table_has_a_block_for_each_b_and_gaps_over_all_instances():
    solved = [
        run("milp", f"a{n}", status="optimal", seconds=n, **GRAPH, variables=2000 + n)
        for n in range(1, 5)
    ]
    failed = run("milp", "a5", None, status="time_limit", **GRAPH, variables=2040)
    too_big = run("milp", "b", None, status="memory_limit", **GRAPH, b=0.6, variables=2010)
    assert cells(thesis_table(dataset([*solved, failed, too_big]), 8)) == {
        "|N|": "100",
        "|A|": "2010",
        "D": "0.25",
        "b = 0.3 opt": "4",
        "b = 0.3 gap (%)": "20.0 ± 44.7",
        "b = 0.3 t (s)": "2.50 ± 1.29",
        "b = 0.6 opt": "0",
        "b = 0.6 gap (%)": "*",
        "b = 0.6 t (s)": "*",
    }


def test_graph_heuristics_pool_b_and_a_refused_model_has_no_time():
    runs = [
        *(run("sba", name, 120, **GRAPH, b=b) for name, b in (("a", 0.3), ("b", 0.9))),
        run("vnd", "a", 100, **GRAPH, seconds=8),
        run("vnd", "b", None, **GRAPH, b=0.9, status="memory_limit", seconds=0.01),
    ]
    table = thesis_table(dataset(runs), 12)
    assert len(table.rows) == 1
    assert cells(table)["SBA dev (%)"] == "10.0 ± 14.1"
    assert (cells(table)["VND dev (%)"], cells(table)["VND t (s)"]) == (
        "0.0 ± 0.0*‡",
        "8.00 ± 0.00*",
    )
    assert any("induced" in note for note in table.footnotes)


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        (run("lph", "a", 100), "10.0 ± 0.0"),
        (run("lph", "a", 100, certified=False, regret_at_least=90), "10.0 ± 0.0~"),
        (run("lph", "a", 130, certified=False, regret_at_least=90), "0.0 ± 0.0~"),
        (run("lph", "a", 130, certified=False, regret_at_least=120), "0.0 ± 0.0"),
        (without_result(run("lph", "a")), "0.0 ± 0.0?"),
    ],
)
def test_a_deviation_is_marked_when_the_best_known_z_may_change(other, expected):
    table = thesis_table(dataset([run("sba", "a", 110), other]), 5)
    assert cells(table)["SBA dev (%)"] == expected


def test_unfinished_and_stopped_runs_are_marked():
    runs = [
        *(run("sba", "a", seconds=2), without_result(run("sba", "b"))),
        *(without_result(run("lph", name)) for name in "ab"),
        *(run("fo-lr", name, status="time_limit", seconds=5) for name in "ab"),
    ]
    row = cells(thesis_table(dataset(runs), 5))
    assert [row[f"{name} t (s)"] for name in ("SBA", "LPH", "FO-LR")] == [
        "2.00 ± 0.00?",
        "?",
        "5.00 ± 0.00†",
    ]


def test_stand_ins_and_reduced_sizes_are_marked_in_every_table_that_they_touch():
    runs = [replace(r, stand_in=True, reduced=True) for r in thesis_runs([ORLIB], 1)]
    touched = [table for table in all_tables(dataset(runs)) if "OR-Library" in table.title]
    assert len(touched) == 8
    for table in touched:
        assert table.full_title.endswith("(stand-in data, reduced size)")
        for row in table.rows:
            assert "(s)(r)" in row.marked_labels[-1] + str(row.cells[0])


def test_table_6_7_marks_only_the_family_that_is_reduced():
    runs = [replace(r, reduced=r.family == "shunji") for r in thesis_runs([ORLIB, SHUNJI], 1)]
    row = cells(thesis_table(dataset(runs), 7))
    assert row["Shunji SBA"].endswith("(r)") and "(r)" not in row["OR-Library SBA"]


def test_a_full_grid_has_the_thesis_rows():
    data = dataset(thesis_runs(replicates=1))
    shapes = [(len(t.rows), len(t.stub) + len(t.columns)) for t in all_tables(data)[:14]]
    covering = [(9, 14)] * 2 + [(9, 10)] * 4 + [(3, 7)]
    assert shapes == covering + [(12, 12)] * 2 + [(12, 10)] * 4 + [(3, 7)]


def test_a_deselected_family_leaves_tables_that_say_so():
    tables = all_tables(dataset(thesis_runs([LAYERED], 1), families=["layered"]))
    assert [table.name for table in tables[:14]] == [f"table_6_{n:02}" for n in range(1, 15)]
    assert not tables[0].rows
    assert tables[0].alerts == ["The config does not select the OR-Library family."]
    assert cells(tables[13])["Random SBA"] == "not run"


def test_our_methods_stand_beside_the_thesis_ones():
    data = dataset(thesis_runs([ORLIB, RANDOM], 1))
    graphs, relaxations = named(data, "added_random"), named(data, "relaxations_orlib")
    assert (len(graphs.rows), graphs.groups) == (36, [("MILP", 3), ("exact", 3)])
    assert relaxations.groups == [("FO-LR", 4), ("fo-lr-full", 4)]
    assert named(data, "added_orlib").groups == [("exact", 4), ("ids", 4)]


def test_the_summary_has_a_row_for_an_added_algorithm():
    runs = [run("sba", "a", 10), run("mine", "a", 8), run("sba", "b", 20), run("mine", "b", 22)]
    row = cells(named(dataset(runs, algorithms=["sba", "mine"]), "summary_orlib"), 1)
    assert (row["algorithm"], row["best"], row["Z"]) == ("mine", "1", "15.0 ± 9.9")
    assert row["dev (%)"] == "5.0 ± 7.1"  # of 0 and 10


@pytest.mark.parametrize("kind", ["program", "tree"])
def test_an_own_family_gets_every_kind_of_table(kind):
    data = own_dataset("plans", kind, ["x", "y", "z"])
    own = {table.name: table for table in all_tables(data)[14:]}
    kinds = "exact reduction heuristics nemenyi instances tests added summary"
    kinds += " worst_case" * (kind == "tree")
    assert list(own) == [f"{name}_plans" for name in kinds.split()]
    assert [row.labels for row in own["instances_plans"].rows] == [["x"], ["y"], ["z"]]
    assert cells(own["instances_plans"])["exact"] == "1000"
    assert 0 < float(cells(own["nemenyi_plans"])["plans SBA"]) <= 1


def test_an_infeasible_instance_is_counted_and_left_out():
    runs = [run("sba", "a", seconds=3), run("sba", "b", None, status="infeasible")]
    table = thesis_table(dataset(runs), 5)
    assert cells(table)["SBA t (s)"] == "3.00 ± 0.00"
    assert table.alerts[0] == "Infeasible instances, left out: 1 of 2."


def test_the_two_tree_objectives_are_never_mixed():
    runs = [run("sba", **GRAPH, objective="induced"), run("vnd", **GRAPH, objective="worst-case")]
    with pytest.raises(InputError, match="mix the objectives"):
        thesis_table(dataset(runs), 12)


@pytest.mark.parametrize(
    ("true", "certified", "verdict", "below"),
    [
        (160, True, "changes from FO-LR < SBA to SBA < FO-LR.", "50.0 ± 0.0"),
        (100, False, "stays FO-LR < SBA~.", "20.0 ± 0.0~"),
    ],
)
def test_the_true_regret_may_turn_the_ranking_round(true, certified, verdict, below):
    runs = [
        run("sba", regret=100, worst_case=125, worst_case_certified=True, **GRAPH),
        run("fo-lr", regret=80, worst_case=true, worst_case_certified=certified, **GRAPH),
    ]
    table = named(dataset(runs), "worst_case_random")
    sba, fo_lr = cells(table, 0), cells(table, 1)
    assert (sba["true Z"], sba["below (%)"]) == ("125.0 ± 0.0", "20.0 ± 0.0")
    assert (fo_lr["below (%)"], fo_lr["mean rank by Z"]) == (below, "1.00")
    assert verdict in table.notes[-1]
