"""Our workflow as a module of another one, as docs/workflow.md shows it."""

import json
import re
import shutil
import subprocess
import sys

from workflow_driver import PATIENCE, ROOT, Outcome

PAGE = (ROOT / "docs" / "workflow.md").read_text(encoding="utf-8")
(SNAKEFILE,) = re.findall(r"^```python\n(import minregret.*?)^```", PAGE, re.DOTALL | re.MULTILINE)
SECOND = """
module other:
    snakefile: minregret.SNAKEFILE
    config: config["study"] | {"algorithms": ["sba"]}
    replace_prefix: {"results/": "elsewhere/"}

use rule * from other as other_*
"""


def test_two_modules_keep_apart_and_a_renamed_rule_can_be_forced(tmp_path):
    def snakemake(*arguments):
        command = [sys.executable, "-m", "snakemake", "--cores", "2", *arguments]
        options = {"capture_output": True, "text": True, "timeout": PATIENCE}
        done = subprocess.run(command, cwd=tmp_path, **options)
        assert done.returncode == 0, done.stderr
        return Outcome(0, done.stdout + done.stderr)

    shutil.copy(ROOT / "resources" / "examples" / "network.csv", tmp_path)
    routes = {"files": "network.csv", "root": "Depot", "target": "Airport", "criterion": "minmax"}
    study = {"scale": "smoke", "families": [], "algorithms": ["am", "exact"]}
    study["own_families"] = {"routes": routes, "trees": {"files": "network.csv", "root": "Depot"}}
    (tmp_path / "config").mkdir()
    (tmp_path / "config" / "config.yaml").write_text(json.dumps({"study": study, "theirs": 1}))
    (tmp_path / "Snakefile").write_text(SNAKEFILE + SECOND)

    snakemake("all", "other_collect")
    results = tmp_path / "regret" / "results" / "smoke"
    assert len(list(results.glob("tables/table_6_*.csv"))) == 14
    assert "Z is the worst cost" in (results / "report.html").read_text(encoding="utf-8")
    assert (tmp_path / "elsewhere" / "smoke" / "runs.csv").read_text().count("\ntrees,") == 1
    assert not (tmp_path / "results").exists()
    assert "Nothing to be done" in snakemake("all").text

    records = sorted(results.glob("records/routes/network/*.json"))
    before = [path.read_text() for path in records]
    snakemake("regret_collect", "--forcerun", "regret_solve_am")
    is_same = [path.read_text() == old for path, old in zip(records, before, strict=True)]
    assert is_same == [False, True]  # the same run takes another time
