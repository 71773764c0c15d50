"""The code and the libraries that gathered a set of runs."""

import json
import subprocess
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from importlib import metadata

from minregret import __version__
from minregret.study.design.sources import CHECKOUT
from minregret.study.store import machine


@dataclass(frozen=True)
class Provenance:
    commit: str  # "unknown" unless it came through git; ends in "-dirty" with uncommitted changes
    versions: Mapping[str, str]
    created: str  # ISO 8601, UTC


def provenance_now() -> Provenance:
    versions = {"minregret": __version__, "snakemake": metadata.version("snakemake")}
    versions |= machine.versions(machine.SOLVERS + machine.ANALYSIS)
    return Provenance(_commit(), versions, datetime.now(UTC).isoformat())


def git(*arguments: str) -> str | None:
    """Run git in the checkout, and return its output. None if it fails or there is no checkout."""
    with suppress(OSError, subprocess.CalledProcessError):
        if (CHECKOUT / ".git").exists():
            command = ["git", "-C", str(CHECKOUT), *arguments]
            return subprocess.check_output(command, stderr=subprocess.DEVNULL, text=True).strip()
    return None


def _commit() -> str:
    if described := git("describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"):
        return described
    with suppress(OSError, ImportError, KeyError):
        origin = metadata.distribution("minregret").read_text("direct_url.json")  # PEP 610
        return json.loads(origin or "{}")["vcs_info"]["commit_id"]
    return "unknown"
