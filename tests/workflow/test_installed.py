"""The workflow from a wheel, with no checkout in sight."""

import os
import subprocess
import sysconfig
import venv
import zipfile

from workflow_driver import PATIENCE, ROOT

OWN_RULE = """
rule mine:
    output: "seen"
    shell: "printenv PYTHONPATH > {output} || echo unset > {output}"
"""


def test_a_new_study_runs_from_the_wheel_with_its_own_config(tmp_path):
    home, study = tmp_path / "environment", tmp_path / "my study"
    venv.create(home, symlinks=True)
    (site,) = home.glob("lib/*/site-packages")
    (site / "libraries.pth").write_text(sysconfig.get_path("purelib"))

    def python(*arguments, cwd=tmp_path):
        environment = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}
        options = {"capture_output": True, "text": True, "timeout": PATIENCE}
        done = subprocess.run(
            [home / "bin" / "python", *arguments], cwd=cwd, env=environment, **options
        )
        assert done.returncode == 0, done.stderr
        return done.stdout + done.stderr

    python("-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    shipped, committed = (
        sorted(path.name for path in folder.glob("results/archive/replays/*/*"))
        for folder in (site / "minregret" / "kit", ROOT)
    )
    assert shipped == committed  # or `resume` would take in no run
    python("-m", "minregret", "init", study)
    config = study / "config" / "config.yaml"
    text = config.read_text().replace("scale: full", "scale: smoke")
    config.write_text(text.replace("[orlib, shunji, random, layered]", "[layered]"))

    with (study / "Snakefile").open("a") as stream:
        stream.write(OWN_RULE)

    options = "study", "seen", "--cores", "2", "--config", "algorithms=[sba]"
    assert str(ROOT / "resources") not in python("-m", "snakemake", *options, cwd=study)

    assert (study / "seen").read_text() == "unset\n"
    results = study / "results" / "smoke"
    assert len(list(results.glob("tables/table_6_*.tex"))) == 14
    assert (results / "runs.csv").read_text().count("\nlayered,") == 3
    assert "thesis" in (results / "report.html").read_text(encoding="utf-8")
    assert "3 the same, 0 changed" in python("-m", "minregret", "diff", results, results)
    written = [study / "Snakefile", *study.glob("profiles/*/*"), config]
    assert not [path for path in written if str(tmp_path) in path.read_text()]

    items = "solve", ROOT / "resources/examples/items.csv", "--limit", "outlay=230"
    python("-m", "minregret", *items, "--output", "plan.html")
    assert "at most 155 less" in (tmp_path / "plan.html").read_text(encoding="utf-8")
