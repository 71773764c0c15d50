"""report.html, read back with an HTML parser."""

import csv
import json
import re
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree.ElementTree import TreeBuilder

import pytest
from study.made_up import (
    HOSTILE_FAMILY,
    HOSTILE_INSTANCE,
    PUBLISHED,
    ROOT,
    dataset,
    own_dataset,
    run,
    thesis_runs,
    without_result,
)

from minregret.errors import InputError
from minregret.study.analysis.claims.statements import CLAIMS
from minregret.study.analysis.statistics_file import write_statistics
from minregret.study.design.families import ORLIB, RANDOM
from minregret.study.design.outputs import figure_captions
from minregret.study.report import write_report
from minregret.study.report.comparison import compare
from minregret.study.report.own_comparison import write_comparisons
from minregret.study.report.pages import PAGES
from minregret.study.report.published import read_published
from minregret.study.report.sensitivity import lph_scores
from minregret.study.report.summary import FINDINGS
from minregret.study.report.templating import TOPICS, render
from minregret.study.tables import write_tables
from minregret.study.tables.builder import Block
from minregret.study.tables.thesis import DECLARED


class Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tree = TreeBuilder()

    def handle_starttag(self, tag, attributes):
        self.tree.start(tag, dict(attributes))
        if tag in ("meta", "img"):
            self.tree.end(tag)

    def handle_endtag(self, tag):
        assert self.tree.end(tag).tag == tag

    def handle_data(self, data):
        self.tree.data(data)


def report_of(data, folder):
    (folder / "figures").mkdir()
    for name in figure_captions(data.config):
        (folder / "figures" / f"{name}.png").write_bytes(b"picture")
    write_report(data, folder, PUBLISHED)
    parser = Parser()
    parser.feed((folder / "report.html").read_text(encoding="utf-8").strip())
    return parser.tree.close()


def text(element):
    return " ".join("".join(element.itertext()).split())


def part(report, name):
    return report.find(f".//*[@id='{name}']")


def rows(figure):
    return [[text(cell) for cell in row] for row in figure.findall(".//tbody/tr")]


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """All OR-Library runs, and random graphs that are reduced but for those of 100 nodes."""
    graphs = [replace(r, reduced=r.nodes > 100) for r in thesis_runs([RANDOM], 1)]
    graphs[-1] = without_result(graphs[-1])
    data = dataset([*thesis_runs([ORLIB]), *graphs], families=["orlib", "random"], sba_alpha=0.25)
    return report_of(data, tmp_path_factory.mktemp("results"))


def verdicts_of(report):
    return sorted(rows(part(report, "claims")), key=lambda row: int(row[0]))


def visible(element):
    """Without what is folded away."""
    if element.tag == "details":
        return text(element.find("summary"))
    return " ".join([element.text or "", *(visible(c) + (c.tail or "") for c in element)])


def test_it_opens_with_the_findings_and_groups_the_claims_by_outcome(report):
    order = [section.get("id") for section in report.iter("section")]
    assert order[:5] == ["claims", "recommendations", "key", "evidence", "tables"]
    verdicts = [row[2] for row in verdicts_of(report)]
    assert verdicts[:5] == ["confirmed"] * 4 + ["undecided"] and verdicts[8] == "contradicted"
    assert all(row[3] for row in verdicts_of(report))
    summary = part(report, "claims")
    groups = {
        text(heading): [int(row[0]) for row in rows(table)]
        for heading, table in zip(summary.iter("h3"), summary.iter("table"), strict=True)
    }
    assert groups["Replicated"] == [2, 3, 4, 14] and groups["Not replicated"] == [9]
    opening = text(summary)
    assert "4 replicated 1 not replicated" in opening
    assert [text(each) for each in part(report, "headlines").iter("strong")] == [
        "Its exact algorithms for set covering compare as it says."
    ]
    assert "Incomplete: 1 of 966 runs" in opening and "reduced size on 24 of 36" in opening
    assert len(visible(report.find("body")).split()) < 2200


def test_it_says_what_is_not_independent_evidence(report):
    assert [claim.number for claim in CLAIMS if not claim.is_independent] == [6, 7, 14]
    assert "Not independent evidence" in verdicts_of(report)[13][3]
    for name in ("claims", "table-3", "table-4", "table-10", "table-11"):
        assert "claims 6, 7 and 14, is therefore not independent" in text(part(report, name))


def test_its_verdicts_on_graphs_say_that_they_rest_on_the_induced_objective(report):
    for name in ("claims", "sensitivity"):
        assert "On Random graphs, Z is the induced objective" in text(part(report, name))
    for number in (8, 10, 12, 14):
        assert "induced objective" in text(part(report, f"table-{number}"))
    assert "induced" not in text(part(report, "table-5"))


@pytest.mark.parametrize("objective", ["induced", "worst-case"])
def test_every_output_of_an_own_family_of_trees_names_its_objective(objective, tmp_path):
    data = own_dataset("roads", "tree", ["x", "y", "z"], objective=objective)
    compared = {"mine": {"families": ["roads"], "algorithms": ["sba", "vnd"]}}
    data = replace(data, config=data.config | {"comparisons": compared})
    opening = text(part(report_of(data, tmp_path), "claims"))
    assert ("induced objective" in opening) == (objective == "induced")
    write_tables(data, tmp_path / "tables")
    write_comparisons(data, tmp_path)
    write_statistics(data, tmp_path)
    assert json.loads((tmp_path / "roads.json").read_text())["objective"] == objective
    paths = [p for p in tmp_path.glob("**/*_roads.*") if p.suffix in (".csv", ".md", ".tex")]
    assert len(paths) >= 30
    for path in (*paths, tmp_path / "comparisons/mine/report.html"):
        named = re.findall(r"(induced|worst-case) objective", path.read_text(encoding="utf-8"))
        assert set(named) == {objective}, path


def test_a_variation_is_held_against_our_runs_on_its_instances(tmp_path):
    runs = thesis_runs([ORLIB])
    wide = [replace(r, variation="wide", kept=200) for r in runs if r.algorithm == "fo-sba"]
    entry = {"settings": {"sba_alpha": 0}}
    data = dataset(runs, families=["orlib"], variations={"wide": entry})
    shown = part(report_of(replace(data, varied=tuple(wide)), tmp_path), "sensitivity")
    cells = {row[0]: row[-1] for row in rows(shown)}
    assert (cells["2"], cells["6"], cells["8"]) == (
        "",
        "confirmed → contradicted",
        "both confirmed",
    )
    assert "wide: sba_alpha = 0, on 75 instances." in text(shown)
    assert "confirmed → contradicted" in (tmp_path / "tables/sensitivity.csv").read_text("utf-8")


@pytest.mark.parametrize(
    ("fitting", "other"), [("regret", "model_value"), ("model_value", "regret")]
)
def test_the_published_rows_tell_which_value_of_lph_they_show(fitting, other):
    published, layout = read_published(PUBLISHED), DECLARED[5]
    printed = {
        key: float(row.cell(Block("lph"), "deviation_percent").text.split()[0])
        for key, row in published.rows(5, layout).items()
    }

    def scored(each):
        value = 1000 + 10 * printed[each.b, each.set]
        return replace(each, **{fitting: value, other: value + 100})

    runs = [scored(r) if r.algorithm == "lph" else r for r in thesis_runs([ORLIB], 1)]
    scores = lph_scores(dataset(runs), published)
    assert scores.finding.endswith("its regret." if fitting == "regret" else "its model's value.")
    assert scores.fit_model == (fitting != "regret")
    assert all(row.cells[fitting != "regret"] == row.cells[2] for row in scores.table.rows)


def test_it_needs_no_other_file(report):
    sources = [image.get("src") for image in report.iter("img")]
    assert sources == ["data:image/png;base64,cGljdHVyZQ=="] * 14
    anchors = {f"#{element.get('id')}" for element in report.iter()}
    assert {element.get("href") for element in report.iterfind(".//*[@href]")} <= anchors | {
        FINDINGS
    }
    assert not {"script", "link", "iframe"} & {element.tag for element in report.iter()}


def test_cuts_stand_beside_the_published_ones_and_apart_from_times(report):
    cuts, times = part(report, "table-1").iter("figure")
    assert rows(cuts)[0][:4] == ["0.3", "4", "10", "here"]
    assert rows(cuts)[1] == [
        "0.3",
        "4",
        "10",
        "thesis",
        "13.8 ± 9.0",
        "103.4 ± 149.5",
        "15.8 ± 9.0",
    ]
    assert "t (s)" not in text(cuts) and "cuts" not in text(times)


def test_p_values_stand_beside_the_published_ones(report):
    orlib, shunji = part(report, "table-7").iter("figure")
    assert rows(orlib)[0][:3] == ["75", "here", "<0.001"]
    assert rows(orlib)[1] == ["75", "thesis", "0.52", "0.93", "0.14", "0.20", "0.86", "0.03"]
    assert [row[1] for row in rows(shunji)] == ["thesis"]


def test_reduced_rows_never_stand_beside_published_ones(report):
    deviations, _, apart = part(report, "table-12").iter("figure")
    ours = [row[:3] for row in rows(deviations) if row[3] == "here"]
    assert ours == [["100", density, "3"] for density in ("0.25", "0.50", "0.75", "1.00")]
    assert len(rows(apart)) == 8 and all(row[1].endswith("(r)") for row in rows(apart))
    assert rows(part(report, "table-14").find("figure"))[0][:2] == ["12", "here"]


def test_a_stand_in_is_taken_out_of_a_row_of_real_instances():
    runs = [run("bld", "a", cuts=10), run("bld", "b", cuts=500, stand_in=True)]
    comparison = compare(dataset(runs), read_published(PUBLISHED), 1)
    assert str(comparison.beside[0].rows[0].cells[0]) == "10.0 ± 0.0"
    assert str(comparison.apart[0].rows[0].cells[1]) == "500.0 ± 0.0"


def test_every_published_cell_is_shown_once():
    published, empty = read_published(PUBLISHED), dataset([])
    records = list(csv.DictReader((PUBLISHED / "tables.csv").read_text().splitlines()))
    signs = {"none_solved": "—", "out_of_memory": "*"}
    for number in set(DECLARED) - {7, 14}:
        tables = compare(empty, published, number).beside
        shown = [str(cell) for table in tables for row in table.rows for cell in row.cells]
        expected = [
            signs.get(r["mark"]) or f"{r['value']} ± {r['std']}".removesuffix(" ± ")
            for r in records
            if r["table"] == f"6.{number}"
        ]
        assert sorted(shown) == sorted(expected)


def test_departures_show_the_settings_of_this_run(report):
    shown = text(part(report, "departures"))
    assert all(item["place"] in shown for topic in TOPICS for item in topic["departures"])
    assert "sba_alpha: 0.25" in shown


def test_provenance_adds_up_the_cpu_time(tmp_path):
    runs = [run("sba", name, cpu="Z80", cpu_seconds=5400, certify_cpu_seconds=90) for name in "ab"]
    shown = text(part(report_of(dataset(runs), tmp_path), "provenance"))
    for fact in ("0123abc", "Z80 (2 runs)", "scip 10.0", "seed: 2020"):
        assert fact in shown
    assert "3.0 h solving and 3.0 min certifying" in shown


@pytest.mark.parametrize(("other", "warns"), [("Z80", False), ("6502", True)])
def test_it_warns_of_times_from_several_processors(other, warns, tmp_path):
    runs = [run("sba", "a", cpu="Z80"), run("sba", "b", cpu=other)]
    opening = text(part(report_of(dataset(runs), tmp_path), "claims"))
    assert ("timed on 2 kinds of processor" in opening) == warns
    assert ("Each instance had one kind" in opening) == warns


def test_it_counts_the_instances_that_mix_processors(tmp_path):
    runs = [run("sba", "a", cpu="Z80"), run("lph", "a", cpu="6502"), run("sba", "b", cpu="Z80")]
    opening = text(part(report_of(dataset(runs), tmp_path), "claims"))
    assert "several kinds of processor: 1." in opening and "had one kind" not in opening


def test_names_from_the_config_stay_text(tmp_path):
    data = own_dataset(HOSTILE_FAMILY + '" onload="x', "program", [HOSTILE_INSTANCE])
    report = report_of(replace(data, config=data.config | {"scale": "</title><i>"}), tmp_path)
    assert not {"script", "i"} & {element.tag for element in report.iter()}
    assert {tuple(image.attrib) for image in report.iter("img")} == {("src", "alt")}
    shown = text(part(report, "further"))
    assert HOSTILE_FAMILY in shown and " ".join(HOSTILE_INSTANCE.split()) in shown
    prose = (tmp_path / "report.md").read_text(encoding="utf-8").partition("The config:")[0]
    assert set(re.findall(r"</?(\w+)", prose)) <= {"details", "summary"}


def test_the_markdown_report_has_the_same_verdicts_and_tables_and_no_dead_link(tmp_path):
    report = report_of(dataset(thesis_runs([ORLIB]), families=["orlib"]), tmp_path)
    markdown = (tmp_path / "report.md").read_text(encoding="utf-8")
    verdicts = [row[2] for row in verdicts_of(report)]
    assert re.findall(r"The verdict is \*\*(\w+)\*\*\.", markdown) == verdicts
    with (tmp_path / "verdicts.csv").open(encoding="utf-8") as stream:
        listed = list(csv.DictReader(stream))
    assert [row["verdict"] for row in listed] == verdicts
    outcomes = re.findall(r"### Claim \d+\n\n.*: \*\*([\w ]+)\*\*\.", markdown)
    assert [row["outcome"] for row in listed] == outcomes
    for row, shown in zip(listed, verdicts_of(report), strict=True):
        assert shown[3].startswith(row["sentence"])
    assert len(verdicts) == 18 and len(set(verdicts)) > 1
    shown = [part(report, name).findall(".//table") for name in ("evidence", "tables")]
    assert len(re.findall(r"^\|:--", markdown, re.MULTILINE)) == sum(map(len, shown))
    write_tables(dataset(thesis_runs([ORLIB], 1), families=["orlib"]), tmp_path / "tables")
    headings = re.findall(r"^#+ (.+)", markdown, re.MULTILINE)
    anchors = {"#" + each.lower().replace(".", "").replace(" ", "-") for each in headings}
    links = re.findall(r"\]\((.+?)\)", markdown)
    links.remove(FINDINGS)
    assert (ROOT / "results/archive" / FINDINGS).is_file()
    assert links and all(link in anchors or (tmp_path / link).is_file() for link in links)


def test_a_missing_input_is_named(tmp_path):
    with pytest.raises(InputError, match=r"tables\.csv"):
        write_report(dataset([]), tmp_path, tmp_path)
    with pytest.raises(InputError, match=r"critical_difference_orlib\.png"):
        write_report(dataset([]), tmp_path, PUBLISHED)
    assert not (tmp_path / "report.html").exists()


@pytest.mark.parametrize("name", PAGES)
def test_the_docs_say_what_the_report_says(name):
    advice = "edit its source, then run: python -m minregret.study.report.pages docs"
    assert (ROOT / "docs" / name).read_text(encoding="utf-8") == render(f"{name}.jinja"), advice
