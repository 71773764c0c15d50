"""What the figures draw and say."""

from dataclasses import replace

import pytest
from matplotlib.colors import to_hex
from matplotlib.text import Text
from study.made_up import (
    HOSTILE_FAMILY,
    dataset,
    own_dataset,
    run,
    stopped,
    thesis_runs,
    without_result,
)

from minregret.answers.styles import colour, dash, marker
from minregret.registry import algorithms
from minregret.study.analysis.sample import Sample
from minregret.study.design.families import ORLIB, RANDOM, selected_families
from minregret.study.design.outputs import FigureKind, family_figures, figure_files
from minregret.study.figures import draw, write_figures


def drawn(kind, data, family=ORLIB):
    return draw(kind, Sample.of(data, family))


def words(figure):
    return " ".join(" ".join(text.get_text() for text in figure.findobj(Text)).split())


def test_exactly_the_promised_files_are_written(tmp_path):
    data = own_dataset(HOSTILE_FAMILY + " $x_$", "tree", ["x", "y", "z"])
    write_figures(data, tmp_path / "figures")
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert sorted(path.name for path in files) == sorted(figure_files(data.config))
    assert {path.read_bytes()[:4] for path in files} == {b"%PDF", b"\x89PNG"}


def test_a_profile_is_the_share_proven_within_a_factor_of_the_fastest():
    runs = [
        run(name, instance, status="optimal", seconds=seconds)
        for instance, times in {"a": (1, 4), "b": (6, 2), "c": (5, 1), "d": (1, 1)}.items()
        for name, seconds in zip(("bld", "bc"), times, strict=True)
    ]
    runs[5:] = map(stopped, runs[5:])  # BC fails on c, and both fail on d
    (axes,) = drawn(FigureKind.PROFILE, dataset(runs)).axes
    curves = {line.get_label(): line.get_xydata().tolist() for line in axes.lines}
    assert curves == {
        "BLD (3)": [[1, 50], [3, 75], [6, 75]],
        "BC (2)": [[1, 25], [4, 50], [6, 50]],
    }


@pytest.mark.parametrize("family", [ORLIB, RANDOM], ids=lambda family: family.name)
def test_every_figure_says_what_qualifies_its_data(family):
    runs = thesis_runs([family], 1)[:70]
    first = runs[0].instance
    runs = [
        replace(without_result(r) if r.instance == first else r, stand_in=True, reduced=True)
        for r in runs
    ]
    runs = [replace(r, certified=False) for r in runs]
    runs[-10:] = map(stopped, runs[-10:])
    data = dataset(runs, families=[family.name])
    for output in family_figures(data.config):
        text = words(drawn(output.kind, data, family))
        for caveat in ("stand-in data", "reduced size", "not finished", "not certified", "stopped"):
            assert caveat in text, output.name
        assert ("Objective: induced" in text) == family.is_tree


def test_under_the_true_regret_a_figure_says_which_algorithms_aim_at_another():
    data = own_dataset("roads", "tree", ["x", "y", "z"], objective="worst-case")
    text = words(drawn(FigureKind.ADDED_PROFILE, data, *selected_families(data.config)))
    assert "Objective: worst-case. These minimise the induced regret" in text


@pytest.mark.parametrize("kind", FigureKind)
def test_a_figure_without_data_says_so(kind):
    unfinished = map(without_result, thesis_runs([ORLIB], 1))
    for runs in ([], unfinished):
        assert "Nothing to draw" in words(drawn(kind, dataset(runs)))


def test_an_added_algorithm_is_drawn_in_a_colour_of_its_own():
    data = own_dataset("plans", "program", ["x", "y", "z"], extra=["my-method"])
    (axes,) = drawn(FigureKind.TRADE_OFF, data, *selected_families(data.config)).axes
    handles, labels = axes.get_legend_handles_labels()
    colours = [to_hex(handle.get_facecolor()[0]).upper() for handle in handles]
    assert labels == ["SBA", "LPH", "FO-SBA", "FO-LR", "my-method"]
    assert colours[-1] == colour("my-method") and len(set(colours)) == 5


def test_algorithms_differ_in_colour_and_those_of_one_figure_also_in_grey_print():
    ours = {"am", "au", "amu", "fo-lr-full"}.union(
        *(family.exact + family.heuristics + family.added for family in (ORLIB, RANDOM))
    )
    assert ours <= set(algorithms()) and len(set(map(colour, ours))) == len(ours)
    for family in (ORLIB, RANDOM):
        for names in (family.heuristics, family.exact + family.added):
            assert len(set(map(marker, names))) == len(set(map(dash, names))) == len(names)
