"""One explanation in the terminal, in Python, in a notebook, on a page and in a workbook."""

import json
import re
import shutil
import sys

import nbclient
import nbformat
import openpyxl
import pytest
from playwright.sync_api import sync_playwright

import minregret

NAMES = ["=1+1", "<script>document.title='run'</script>", "$x^2$ & <b>", "007", "a" * 90]
ITEMS = "odd.csv --limit outlay=3"


@pytest.fixture(autouse=True)
def odd_items(folder):
    rows = "".join(f'"{name}",1,{3 + n},{20 - 2 * n}\n' for n, name in enumerate(NAMES))
    (folder / "odd.csv").write_text(f"name,outlay,lower,upper\n{rows}")


def projects():
    return minregret.read("projects.lp", intervals="profits.csv")


def test_python_prints_what_the_command_prints(run):
    printed = run("solve projects.lp --intervals profits.csv --best 2 --narrowing 1").out
    result = minregret.solve(projects(), best=2, narrowing=1)
    assert re.sub(r"\S+ s\n", "", f"{result}\n") == re.sub(r"\S+ s\n", "", printed)
    assert repr(result) == "<Result optimal: regret 155, 4 of 6 0-1 variables>"
    assert "the solution earns 297 and the rival earns 452" in result._repr_html_()


def test_the_frame_has_a_row_for_each_variable():
    frame = minregret.solve(projects()).to_frame()
    assert list(frame.index[frame["value"] == 0]) == ["wind", "battery"]
    assert frame.loc["wind"].tolist() == [0, 70, 170, 270, 270, 1]
    tree = minregret.solve(minregret.read("network.csv")).to_frame()
    assert (tree.loc[("Depot", "North"), "value"], len(tree)) == (1, 10)


def test_progress_can_be_shown(capfd):
    minregret.solve(projects(), progress=True)
    assert "regret 155, lower bound 155" in capfd.readouterr().err


def test_a_workbook_keeps_names_as_text_and_is_read_back(run):
    solved = run(f"solve {ITEMS} --json --output plan.xlsx").json
    book = openpyxl.load_workbook("plan.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert "f" not in {cell.data_type for cell in cells}
    rows = list(book["All items"].iter_rows(min_row=3, max_row=7, values_only=True))
    assert [row[0] for row in rows] == NAMES
    assert [row[0] for row in rows if row[1] == "yes"] == solved["solution"]
    again = run(f"evaluate {ITEMS} --solution plan.xlsx --json").json
    assert (again["solution"], again["regret"]) == (solved["solution"], solved["regret"])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve projects.lp --scenarios futures.csv --criterion minmax", "earns at least 340."),
        ("solve projects.lp --scenarios futures.csv", "shortage 353 470 117"),
        ("frontier projects.lp --intervals profits.csv", "2 163 350 solar, wind, lighting"),
        ("solve projects.lp --intervals profits.csv --algorithm am", "a smaller regret may exist"),
        ("solve projects.lp --scenarios futures.csv", "wind no 70 170 270 yes"),
        ("solve items.csv --limit outlay=230", "of at most outlay 220 230"),
        ("solve network.csv --objective induced", "It is no guarantee"),
    ],
)
def test_a_page_says_what_is_known(run, folder, line, words):
    assert run(f"{line} --output plan.html").code == 0
    assert words in " ".join(re.sub("<[^>]*>", " ", (folder / "plan.html").read_text()).split())


@pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not installed")
def test_a_browser_shows_the_page_without_fetching_or_running_anything(run, folder):
    run(f"solve {ITEMS} --output plan.html")
    address, fetched = (folder / "plan.html").as_uri(), []
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 360, "height": 700}, offline=True)
        page.on("request", lambda request: fetched.append(request.url))
        page.goto(address)
        assert (page.title(), fetched) == ("Plan for odd.csv", [address])
        assert page.locator("section:last-child td:first-child").all_inner_texts() == NAMES
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        assert page.evaluate("[...document.images].map(each => each.naturalWidth > 0)") == [True]
        browser.close()


def test_a_missing_extra_is_named_before_the_work(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "seaborn", None)
    assert run(f"solve {ITEMS} --output plan.html").refused("[plot]")


def test_the_guides_notebook_runs(folder):
    notebook = nbformat.read(folder / "guide.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=300, kernel_name="python3").execute()
    outputs = json.dumps([cell.get("outputs") for cell in notebook.cells])
    assert "text/html" in outputs and "The scenario that hurts most is shortage" in outputs
    assert (folder / "plan.html").exists()
    assert "(110, 193, 165)" in outputs and "(13, 27)" in outputs
