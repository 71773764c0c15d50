"""The examples of docs/extending.md, run as they are printed."""

import json
import re

import yaml
from workflow_driver import ROOT

import minregret

AWKWARD = "=1+1 <b>&</b> {x} $(touch oops) 'é\""


def test_own_families_and_an_own_algorithm_join_through_the_config(checkout):
    page = (ROOT / "docs" / "extending.md").read_text(encoding="utf-8")
    families, module, algorithms = re.findall(r"```\w+\n(.*?)```", page, re.DOTALL)
    (checkout.package / "algorithms" / "few_scenarios.py").write_text(module)
    checkout.config |= yaml.safe_load(families) | yaml.safe_load(algorithms)
    own = checkout.config["own_families"]
    own[AWKWARD] = own.pop("Delivery routes")
    odd = checkout.root / "a {b} 'c' $(touch oops).csv"
    odd.write_bytes((checkout.root / "resources" / "examples" / "network.csv").read_bytes())
    own[AWKWARD]["files"].append(odd.name)
    checkout.results = checkout.root / "results" / "quick"

    assert checkout.run().solves == {"solve_sba": 3, "solve_few_scenarios": 3}

    examples = checkout.root / "resources" / "examples"
    projects = minregret.read(examples / "projects.lp", intervals=examples / "profits.csv")
    runs = checkout.runs()
    assert float(runs["Town projects", "sba"]["regret"]) == minregret.solve(projects, "sba").regret
    assert runs[f"'{AWKWARD}", "few-scenarios"]["certified"] == "True"
    for path in checkout.results.glob("records/*/*/few-scenarios.json"):
        assert json.loads(path.read_bytes())["counters"] == {"scenarios": 5}
    summaries = [path.read_text("utf-8") for path in checkout.results.glob("tables/summary_*.csv")]
    assert ["few-scenarios" in text for text in summaries] == [True, True]
    assert "<b>&</b>" not in (checkout.results / "report.html").read_text(encoding="utf-8")
    assert not list(checkout.root.rglob("oops"))

    with (examples / "network.csv").open("a") as stream:
        stream.write("Depot,Airport,9,30\n")
    assert checkout.plan().solves == {"solve_sba": 1, "solve_few_scenarios": 1}
