"""What an answer says about its input, and the names of output files."""

import pytest

PROBLEM = "net.csv --reachable --objective induced"
UNUSED = "net.csv: the numbers in the column 'toll' were not used"


@pytest.mark.parametrize(
    "command",
    ["solve", "evaluate --solution plan.json", "compare --algorithms am", "verify --proof p"],
)
def test_warnings_and_nodes_left_out(run, folder, command):
    (folder / "net.csv").write_text("tail,head,lower,upper,toll\na,b,1,2,5\nfar,b,1,2,5\n")
    run(f"solve {PROBLEM} --output plan.json --proof p")
    answer = run(f"{command} {PROBLEM} --json").json
    assert (answer["left_out"], answer["warnings"]) == (["far"], [UNUSED])
    assert run(f"{command} {PROBLEM}").out.endswith(f"Left out     far\nWarning      {UNUSED}\n")


def test_a_clean_file_has_none(run, folder):
    (folder / "net.csv").write_text("tail,head,lower,upper\na,b,1,2\n")
    answer = run("solve net.csv --json").json
    assert answer["left_out"] == answer["warnings"] == []


@pytest.mark.parametrize(
    "line",
    [
        *(f"solve absent.csv --output plan.{suffix}" for suffix in ("png", "XLS", "docx", "txt")),
        "solve absent.csv --proof proof.json",
        "generate random --output graph.xlsx",
        "generate random --output graph.csv.gz",
        "generate shunji --output cover.lp",
        "benchmark absent --improved open.xlsx",
        "benchmark absent --log runs.csv",
    ],
)
def test_a_suffix_of_another_format_is_refused_first(run, folder, line):
    name = line.split()[-1]
    assert run(line).refused(f"{name}: ") and not (folder / name).exists()
