import signal
import sys
from pathlib import Path

import pytest


@pytest.fixture(scope="session", autouse=True)
def ctrl_c_works():
    """A shell's background job ignores SIGINT, and so would every process that a test starts."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def shared():
    """Third-party files that are not part of the repository, in a folder beside it."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "orlib").is_dir():
        pytest.skip("needs the OR-Library and benchmark files in ../shared")
    return folder


@pytest.fixture
def without_enumeration(monkeypatch):
    """Problems that are small enough to check would never reach the solvers that they test."""
    monkeypatch.setattr("minregret.kinds.program.enumeration.MOST_VARIABLES", 0)


@pytest.fixture
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
