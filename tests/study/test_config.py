from collections import Counter
from dataclasses import replace

import pytest

from minregret import InputError
from minregret.study.analysis.collection import dataset_of
from minregret.study.design.config import idle_scale_warnings, load_config
from minregret.study.design.grid import slug
from minregret.study.design.sources import CONFIG_FILE
from minregret.study.jobs import costs, presenting
from minregret.study.store.holdings import Holdings
from minregret.study.store.plan import Plan
from minregret.study.tables.grounds import COMPILED
from minregret.study.tables.thesis import thesis_table


def plan_of(**overrides):
    return Plan(load_config({"scale": "thesis"} | overrides))


def own(**entry):
    return {"own_families": {"mine": {"kind": "tree", "files": ["Snakefile"]} | entry}}


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"time_limt": 5}, "unknown key 'time_limt': did you mean 'time_limit'"),
        ({"scales": {"quick": {"random": {"node": [5]}}}}, "key 'scales.quick.random.node'"),
        ({"scales": {"mine": {"time_limit": 5}}}, "'scales.mine.certify_time_limit' is missing"),
        ({"scale": "fast"}, "scale: there is no 'fast': choose from smoke, quick"),
        ({"time_limit": 0}, "time_limit: 0 should be greater than 0"),
        ({"time_limit": "1h"}, "time_limit: '1h' should be a valid number"),
        ({"time_limit": float("nan")}, "time_limit: 'nan'"),
        ({"time_limit": True}, "time_limit: True"),
        ({"scales": {"quick": {"family_time_limits": {"trees": 5}}}}, "there is no 'trees'"),
        ({"replicates": 1.5}, "replicates: 1.5"),
        ({"rank_ties": "first"}, "rank_ties: 'first' should be 'mean' or 'time'"),
        ({"algorithms": ["fo_lr"]}, "algorithms: there is no 'fo_lr': did you mean 'fo-lr'"),
        ({"families": ["random", "random"]}, "families: 'random' is given twice"),
        ({"only_on": {"sba": ["trees"]}}, "only_on.sba: there is no 'trees'"),
        ({"master": {"shunji": "fast"}}, "master must be .*compiled, not 'fast'"),
        ({"master": {"sunji": "scip"}}, "master: there is no 'sunji'"),
        ({"sba_gamma": 2}, "sba_gamma must be a number from 0 to 1"),
        ({"sba_gamma": "fine"}, "sba_gamma needs a number, not 'fine'"),
        ({"fo_second_step": "lph"}, "fo_second_step must be bld, eb or bc, not 'lph'"),
        ({"vnd_neighbourhoods": []}, "vnd_neighbourhoods must be a list of positive"),
        ({"tree_reductions": 2}, "tree_reductions must be true or false"),
        ({"scales": {"quick": {"ids_iterations": -1}}}, "ids_iterations must be a whole number"),
        ({"sba_alpha": 0.9, "sba_beta": 0.5}, "sba_alpha must not be above sba_beta"),
        ({"orlib_url": "orlib"}, "orlib_url: 'orlib' must be an http"),
        ({"families": ["random"], "algorithms": ["lph"]}, "nothing to run"),
        ({"scales": {"thesis": {"layered": {"widths": [7]}}}}, "scales.thesis.layered: 102 nodes"),
        ({"scales": {"thesis": {"orlib": {"files": ["scp66"]}}}}, "files: 'scp66' must be one of"),
        ({"own_families": {"Random": {"kind": "tree", "files": ["a"]}}}, "'Random' is taken"),
        (own(files=["nowhere/*.csv"]), "own_families.mine.files: no file matches 'nowhere/"),
        (own(files=["profiles/*/config.yaml"]), "would both be the instance 'config'"),
        (own(objective="true"), "own_families.mine.objective: there is no 'true'"),
        (own(kind="program", objective="induced"), "only a family of trees has one"),
        (own(intervals="*.csv"), "own_families.mine.intervals: there is no file 'Snakefile.csv'"),
    ],
)
def test_a_bad_value_is_refused_by_name(overrides, message):
    with pytest.raises(InputError, match=message):
        plan_of(**overrides)


def test_the_command_lines_strings_get_their_types_back():
    config = load_config(
        {"vnd_neighbourhoods": ["3", "4"], "families": "random", "time_limit": "null"}
        | {"scales": {"full": {"b": ["0.5"]}}, "replicates": 2.0}
    )
    assert (config["vnd_neighbourhoods"], config["families"]) == ([3, 4], ["random"])
    assert (config["time_limit"], config["b"], repr(config["replicates"])) == (3600, [0.5], "2")
    assert "scales" not in config


def test_a_family_has_its_own_time_limit_unless_one_is_given_for_all():
    def limits(**overrides):
        plan = plan_of(scales={"thesis": {"family_time_limits": {"shunji": 7}}}, **overrides)
        return {r.family.name: plan.solve(r, "sba").task["time_limit"] for r in plan.studied}

    assert limits() == {"orlib": 3600, "shunji": 7, "random": 3600, "layered": 3600}
    assert set(limits(time_limit=9).values()) == {9}


def test_a_setting_may_differ_by_family_and_its_tables_say_so():
    plan = plan_of(scale="smoke", master={"shunji": "compiled"})
    masters = {
        r.family.name: plan.solve(r, "bld").settings["settings"]
        for r in plan.studied
        if r.kind == "program"
    }
    assert masters == {"orlib": {"master": "scip"}, "shunji": {"master": "compiled"}}
    dataset = dataset_of(Holdings(plan))
    for number, is_told in ((1, False), (2, True), (6, True)):
        config = presenting.thesis_table(plan, number).job.task["config"]
        assert (COMPILED in thesis_table(replace(dataset, config=config), number).alerts) == is_told


def test_a_config_file_may_lack_the_archives_keys(tmp_path):
    lines = CONFIG_FILE.read_text().splitlines()
    kept = [line for line in lines if not line.startswith(("archive_", "audit_"))]
    (tmp_path / "c.yaml").write_text("\n".join(kept))
    assert len(kept) < len(lines) and load_config({}, tmp_path / "c.yaml") == load_config({})


def test_an_override_of_one_scale_leaves_those_that_share_its_anchor():
    overrides = {"scales": {"reference": {"random": {"nodes": [7]}}}}
    assert load_config(overrides)["random"]["nodes"] == [100, 200, 300]


def test_an_override_of_a_scale_that_does_not_run_is_named():
    overrides = {"scales": {"thesis": {"replicates": 1}}}
    (line,) = idle_scale_warnings(overrides, load_config(overrides)["scale"])
    assert "being run is full" in line and "`scale: thesis`" in line
    assert not idle_scale_warnings(overrides, "thesis")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_file_may_be_saved_on_windows(tmp_path, encoding):
    (tmp_path / "c.yaml").write_text(CONFIG_FILE.read_text(), encoding, newline="\r\n")
    assert load_config({}, tmp_path / "c.yaml") == load_config({})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("seed: 1\nseed: 2\n", "line 2: .*'seed' is given twice"),
        ("a:\n\tb: 1\n", "line 2: not valid"),
    ],
)
def test_a_fault_in_the_file_names_its_line(tmp_path, text, message):
    (tmp_path / "c.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        load_config({}, tmp_path / "c.yaml")


def test_the_thesis_scale_has_the_thesiss_instances():
    recipes = plan_of().recipes.values()
    counts = Counter(recipe.family.name for recipe in recipes)
    assert counts == {"orlib": 75, "shunji": 45, "random": 180, "layered": 180}
    assert not any(recipe.columns["reduced"] for recipe in recipes)


def test_only_the_real_files_of_quick_are_of_the_thesiss_size():
    recipes = plan_of(scale="quick").recipes.values()
    assert {r.family.name for r in recipes if not r.columns["reduced"]} == {"orlib"}


def test_the_config_selects_families_and_algorithms():
    plan = plan_of(
        families=["orlib", "layered"],
        algorithms=["lph", "vnd", "sba"],
        only_on={"sba": ["layered"]},
    )
    assert {(recipe.family.name, name) for recipe, name in plan.runs()} == {
        ("orlib", "lph"),
        ("layered", "vnd"),
        ("layered", "sba"),
    }


def test_cheap_jobs_come_first_and_memory_grows_to_the_limit():
    plan = plan_of(memory_limit_mb=40_000)
    small = plan.recipes["random/random-n100-d0.25-b0.3-r1"]
    large = plan.recipes["random/random-n300-d1-b0.3-r1"]
    assert costs.effort(small, "sba") < costs.effort(small, "milp") < costs.effort(large, "milp")
    first, second = (costs.of_solve(plan, small, "milp").memory_mb(n) for n in (1, 2))
    assert second == 2 * first < 40_000
    assert costs.of_solve(plan, large, "milp").memory_mb(2) == 40_000
    assert costs.of_solve(plan, small, "milp").memory_mb(costs.LAST_ATTEMPT) > 40_000


def test_a_short_job_asks_for_little_time_until_its_last_attempt():
    plan = plan_of()
    short = costs.of_solve(plan, plan.recipes["orlib/scp41-b0.3"], "sba")
    long = costs.of_solve(plan, plan.recipes["shunji/shunji-1000x2000-d0.02-b0.3-r1"], "bld")
    assert short.is_short and not long.is_short
    assert short.minutes(1) < 5 and short.minutes(costs.LAST_ATTEMPT) == long.minutes(1) > 60


def test_names_stay_apart_and_inside_their_folder():
    slugs = [slug(name) for name in ("a b", "a_b", "a{b", "..", "../a", "é" * 120, "è" * 120)]
    assert len(set(slugs)) == len(slugs)
    assert not any(name.startswith(".") or set(name) & set("/{ ") for name in slugs)


@pytest.mark.parametrize("spelling", ["scale:\u00a0", "scale\u00a0: ", "scale: \u00a0"])
def test_a_no_break_space_beside_a_key(tmp_path, spelling):
    text = CONFIG_FILE.read_text(encoding="utf-8").replace("\nscale: ", f"\n{spelling}")
    (path := tmp_path / "config.yaml").write_text(text, encoding="utf-8")
    assert spelling in text
    assert load_config({"time_limit\u00a0": 7}, path) == load_config({"time_limit": 7})
