"""The software and the processor that a result came from."""

import platform
from collections.abc import Iterable
from contextlib import suppress
from importlib import metadata
from pathlib import Path

SOLVERS = ("cvxpy", "highspy", "numba", "numpy", "pyscipopt", "scipy")
ANALYSIS = ("jinja2", "matplotlib", "pandas", "scikit_posthocs", "seaborn")


def library_versions(imported: Iterable[str]) -> dict[str, str]:
    """The versions of those imported libraries that can change a result."""
    return {name: metadata.version(name) for name in sorted({*SOLVERS, *ANALYSIS} & set(imported))}


def versions(libraries: Iterable[str]) -> dict[str, str]:
    return {"python": platform.python_version()} | library_versions(libraries)


def processor() -> str:
    """The processor's name and generation. Virtual machines give many generations one name."""
    with suppress(OSError, KeyError):
        lines = (line.partition(":") for line in Path("/proc/cpuinfo").read_text().splitlines())
        cpu = {key.strip(): value.strip() for key, _, value in lines}
        return f"{cpu['model name']}, family {cpu['cpu family']}, model {cpu['model']}"
    return platform.processor() or platform.machine()
