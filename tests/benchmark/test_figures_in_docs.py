"""The tables of docs/performance.md are those of the committed records."""

from pathlib import Path

import pytest

from minregret.benchmark.__main__ import BENCHMARKS, table_of

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize("name", BENCHMARKS)
def test_a_table_follows_from_its_records(name):
    page = (ROOT / "docs" / "performance.md").read_text(encoding="utf-8")
    assert table_of(ROOT / "results" / "benchmarks" / name) in page
