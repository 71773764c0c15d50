"""The examples of docs/extending.md, run as they are printed."""

import csv
import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import yaml
from workflow_driver import PATIENCE, ROOT, TINY, Outcome

import minregret
from minregret.cli import main
from minregret.study.analysis.collection import dataset_of
from minregret.study.design.config import idle_scale_warnings, load_config
from minregret.study.store.plan import Plan
from minregret.study.store.survey import Survey

AWKWARD = "=1+1 <b>&</b> {x} $(touch oops) 'é\""
PAGE = (ROOT / "docs" / "extending.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"^```\w*\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)
FEW_SCENARIOS = """
from fractions import Fraction

def solve(search, *, scenario_steps=2):
    for step in range(scenario_steps + 1):
        search.evaluate(search.solve_scenario(Fraction(step, scenario_steps)))
        search.count("scenarios")
"""


def test_from_init_to_a_table_and_what_an_edit_reruns(tmp_path, monkeypatch):
    init, heuristic, settings, command, typesetting = BLOCKS[:5]
    monkeypatch.chdir(tmp_path)
    start, enter, make = (shlex.split(step)[1:] for step in init.split("&&"))
    assert main(start) == 0
    monkeypatch.chdir(*enter)
    Path(*make).mkdir()
    Path("heuristics/mine.py").write_text(f"{heuristic}\n__import__('hel' + 'per')\n")
    Path("heuristics/helper.py").write_text("STEP = 1\n")
    Path(script := "a 'b' $(touch oops).sh").write_text("exit 3\n")
    config = yaml.safe_load(settings) | {"scale": "smoke", "scales": TINY["scales"]}
    config["baselines"] = str(ROOT / "tests" / "released" / "b04b171" / "archive")
    own, paper = config["own_algorithms"], config["comparisons"]["paper"]
    paper |= {"families": ["shunji"], "algorithms": ["mine", "sba", "exact"]}

    def snakemake(*options):
        Path("paper.yaml").write_text(yaml.safe_dump(config))
        arguments = [sys.executable, "-m", *shlex.split(command), *options]
        done = subprocess.run(arguments, capture_output=True, text=True, timeout=PATIENCE)
        return Outcome(done.returncode, done.stdout + done.stderr)

    first = snakemake()
    assert (first.code, first.solves) == (0, {"solve_mine": 5}), first.text
    folder = Path("results/smoke/comparisons/paper")
    assert "{mine}" in (folder / "table_shunji.tex").read_text(encoding="utf-8")
    assert (folder / "anytime_shunji.pdf").is_file() and (folder / "report.html").is_file()
    if shutil.which("pdflatex"):
        typesetting = typesetting.replace("/thesis/", "/smoke/")
        subprocess.run(typesetting, shell=True, check=True, input=b"", capture_output=True)
        log = (folder / "paper.log").read_text(errors="replace").replace("\n", "")
        assert "pairs_shunji" in log and "profile_shunji" in log and "written on paper.pdf" in log
    with Path("results/smoke/runs.csv").open(encoding="utf-8") as stream:
        mine = [row for row in csv.DictReader(stream) if row["algorithm"] == "mine"]
    assert [(r["seed"], r["rounds"], r["certified"]) for r in mine] == [
        (str(seed), "10", "True") for seed in range(1, 6)
    ]

    assert "Nothing to be done" in snakemake().text

    own["mine"]["seeds"] = 6
    own[AWKWARD] = {"command": ["sh", script, "{output}"]}
    paper["algorithms"].append(AWKWARD)
    second = snakemake()
    assert second.code != 0 and sorted(second.solves.values()) == [1, 1]
    (line,) = (each for each in second.text.splitlines() if each.startswith(f"Error: {AWKWARD}"))
    assert "sh exited with code 3" in line and Path(line.split()[-1]).is_file()
    finished = dataset_of(Survey(Plan(load_config(config)))).runs  # what `partial` shows
    assert [run.seed for run in finished if run.algorithm == "mine" and run.regret] == [
        *range(1, 7)
    ]
    assert not list(Path().rglob("oops"))

    Path("heuristics/helper.py").write_text("STEP = 2\n")
    assert snakemake("--dry-run").solves["solve_mine"] == 6


def test_the_papers_config_solves_only_its_heuristic(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("heuristics").mkdir()
    Path("heuristics/mine.py").write_text(BLOCKS[1])
    config = yaml.safe_load(BLOCKS[2])
    plan = Plan(load_config(config))
    assert [plan.own[label].name for _, label in plan.runs()] == ["mine"] * 15 * 5
    assert not idle_scale_warnings(config, plan.config["scale"])


def test_own_families_and_an_own_algorithm_join_through_the_config(checkout):
    (checkout.package / "algorithms" / "few_scenarios.py").write_text(FEW_SCENARIOS)
    checkout.config |= yaml.safe_load(BLOCKS[-1])
    checkout.config |= {"algorithms": ["sba", "few-scenarios"], "scenario_steps": 4}
    own = checkout.config["own_families"]
    own[AWKWARD] = own.pop("Delivery routes")
    odd = checkout.root / "a {b} 'c' $(touch oops).csv"
    odd.write_bytes((checkout.root / "resources" / "examples" / "network.csv").read_bytes())
    own[AWKWARD]["files"].append(odd.name)
    checkout.results = checkout.root / "results" / "quick"

    del own["Safe projects"]  # these two algorithms need intervals
    assert checkout.run("tables").solves == {"solve_sba": 3, "solve_few_scenarios": 3}

    examples = checkout.root / "resources" / "examples"
    projects = minregret.read(examples / "projects.lp", intervals=examples / "profits.csv")
    runs = checkout.runs()
    assert float(runs["Town projects", "sba"]["regret"]) == minregret.solve(projects, "sba").regret
    assert runs[f"'{AWKWARD}", "few-scenarios"]["certified"] == "True"
    for path in checkout.results.glob("records/*/*/few-scenarios.json"):
        assert json.loads(path.read_bytes())["counters"] == {"scenarios": 5}
    summaries = [path.read_text("utf-8") for path in checkout.results.glob("tables/summary_*.csv")]
    assert ["few-scenarios" in text for text in summaries] == [True, True]
    assert not list(checkout.root.rglob("oops"))

    with (examples / "network.csv").open("a") as stream:
        stream.write("Depot,Airport,9,30\n")
    assert checkout.plan("tables").solves == {"solve_sba": 1, "solve_few_scenarios": 1}
