import json
import shutil
import subprocess
from pathlib import Path

import pytest
from enumeration import all_regrets, random_program, random_tree

import minregret
from minregret.runtime.solving import Limits
from minregret.study.own_algorithms.commands import run_command

pytestmark = pytest.mark.usefixtures("in_a_folder_of_its_own")

COVER = random_program(0)
# The first column of each row of an scp file.
FIRST_COLUMNS = r"""
#include <stdio.h>
int main(int count, char **arguments) {
    FILE *in = fopen(arguments[1], "r"), *out = fopen(arguments[2], "w");
    int rows, columns, length, column, taken[100] = {0}, written = 0;
    fscanf(in, "%d %d", &rows, &columns);
    while (columns--) fscanf(in, "%*f %*f");
    fputs("{\"lower_bound\": 1e9, ", out);
    fprintf(out, "\"counters\": {\"given\": %s}, \"solution\": [", arguments[3]);
    while (rows--) {
        fscanf(in, "%d %d", &length, &column);
        while (--length) fscanf(in, "%*d");
        if (!taken[column]++) fprintf(out, written++ ? ", %d" : "%d", column);
    }
    fputs("]}", out);
}
"""


def shell(problem, script, seconds=30):
    command = ["sh", "-c", script, "sh", "{instance}", "{output}"]
    return run_command(problem, command, {}, Limits(seconds), seed=1)


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_a_program_in_c():
    Path("first.c").write_text(FIRST_COLUMNS)
    subprocess.run(["cc", "-w", "first.c", "-o", program := "./a 'b' $c; d"], check=True)
    command = [program, "{instance}", "{output}", "{seed}{digit}"]
    result = run_command(COVER, command, {"digit": 2}, Limits(30), seed=4)
    assert result.solution == sorted(set(COVER.matrix.toarray().argmax(axis=1).tolist()))
    assert (result.status, result.lower_bound, result.counters) == ("feasible", 0, {"given": 42})


@pytest.mark.parametrize(
    "problem", [COVER, *map(random_program, (2, 4, 5)), random_tree(1, objective="worst-case")]
)
def test_the_instance_file_holds_the_problem(problem):
    best = minregret.solve(problem)
    Path("answer").write_text(json.dumps({"solution": best.solution}))
    assert shell(problem, 'cp "$1" .; cp answer "$2"').solution == best.solution
    (file,) = Path().glob("instance.*")
    assert minregret.solve(minregret.read(file)).regret == pytest.approx(
        min(all_regrets(problem).values())
    )


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("exit 3", "exited with code 3"),
        ("kill -SEGV $$", "died: Segmentation fault"),
        ("true", "wrote no such file"),
        ('echo nonsense > "$2"', "not JSON"),
        ('echo [] > "$2"', "not feasible"),
        ('echo [77] > "$2"', "names 77"),
    ],
)
def test_a_fault_is_named(script, cause):
    with pytest.raises(minregret.SolverError, match=cause):
        shell(COVER, script)


def test_what_is_written_by_the_limit_counts():
    result = shell(COVER, f'echo {list(range(10))} > "$2"; sleep 60', seconds=0.1)
    assert (result.status, len(result.solution)) == ("time_limit", 10)
