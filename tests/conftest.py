from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def shared():
    """Third-party files that are not part of the repository, in a folder beside it."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "orlib").is_dir():
        pytest.skip("needs the OR-Library and benchmark files in ../shared")
    return folder
