"""What shows only in a real process: imports, descriptors, terminals and signals."""

import json
import os
import pty
import re
import select
import signal
from pathlib import Path

import pytest

COMMAND = ("-m", "minregret")
QUICK = ("solve", "network.csv", "--algorithm", "am")

NOISY_READER = """
import ctypes, sys
from minregret.cli import main
from minregret.inputs.files import reading

def noisy(*arguments, read=reading.read, **options):
    ctypes.CDLL(None).puts(b"from C")
    print("from Python")
    return read(*arguments, **options)

reading.read = noisy
sys.exit(main())
"""


def test_help_imports_nothing_heavy(start):
    out, imports = start("-X", "importtime", *COMMAND, "--help").communicate(timeout=60)
    assert b"solve" in out and b"argparse" in imports
    assert not re.search(rb"numpy|scipy|cvxpy|numba|highspy|pyscipopt|matplotlib", imports)


def test_json_is_alone_on_standard_output(start):
    out, err = start("-c", NOISY_READER, *QUICK, "--json").communicate(timeout=60)
    assert json.loads(out)["algorithm"] == "am"
    assert b"from C" in err and b"from Python" in err


def test_a_closed_pipe_is_no_error(start, folder):
    process = start(*COMMAND, *QUICK, "--output", "r.json")
    process.stdout.close()
    assert (process.wait(60), process.stderr.read()) == (0, b"")
    assert (folder / "r.json").exists()


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_standard_output_gets_one_message(start):
    with Path("/dev/full").open("w") as full:
        process = start(*COMMAND, "--help", stdout=full, env={"PYTHONUNBUFFERED": ""})
    (message,) = process.communicate(timeout=60)[1].splitlines()
    assert process.returncode == 2 and b"No space left" in message


def test_closed_standard_error_and_an_ascii_terminal(start, folder):
    (folder / "network.csv").write_text("tail,head,lower,upper\nr,é,1,2\n", encoding="utf-8")
    ascii_only = {"PYTHONIOENCODING": "ascii"}
    process = start(*COMMAND, *QUICK, env=ascii_only, preexec_fn=lambda: os.close(2))
    assert rb"r -> \xe9" in process.communicate(timeout=60)[0]
    assert process.returncode == 0


def test_progress_on_a_terminal_then_ctrl_c(start, hard):
    screen, terminal = pty.openpty()
    process = start(
        *COMMAND,
        *f"solve {hard} --json".split(),
        stderr=terminal,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    os.close(terminal)
    shown = b""
    while not (line := re.search(rb"milp: [\d.]+ s, regret (\d+), lower bound \d+", shown)):
        assert select.select([screen], [], [], 60)[0], shown
        shown += os.read(screen, 1024)
    os.killpg(process.pid, signal.SIGINT)  # as a terminal does
    answer = json.loads(process.communicate(timeout=60)[0])
    os.close(screen)
    assert (process.returncode, answer["status"], len(answer["solution"])) == (0, "interrupted", 61)
    assert answer["lower_bound"] <= answer["regret"] <= int(line[1])
