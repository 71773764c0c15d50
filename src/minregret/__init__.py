"""Minmax regret programs, paths, trees, selections and assignments with uncertain costs."""

# ruff: noqa: F401 (type checkers read the imports, and Python reads HOMES)

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from minregret.api import evaluate, frontier, solve, write
    from minregret.errors import InputError, SolverError
    from minregret.inputs.files.reading import read
    from minregret.inputs.models.arrays import assignment, from_arcs, from_arrays, selection
    from minregret.inputs.models.cvxpy_models import from_cvxpy
    from minregret.inputs.models.libraries import from_model
    from minregret.kinds.program.problem import BinaryProgram
    from minregret.kinds.tree.problem import ShortestPathTree
    from minregret.proofs.check.stream import ProofError
    from minregret.proofs.verifying import Verification, verify
    from minregret.result import Evaluation, Result, Status

__version__ = "0.1.0"

# Names load on first use, which keeps NumPy and the solvers out of `minregret --help`.
HOMES = {
    "BinaryProgram": "kinds.program.problem",
    "Evaluation": "result",
    "InputError": "errors",
    "ProofError": "proofs.check.stream",
    "Result": "result",
    "SNAKEFILE": "study.design.sources",  # what the Snakefile of `minregret init` includes
    "ShortestPathTree": "kinds.tree.problem",
    "SolverError": "errors",
    "Status": "result",
    "Verification": "proofs.verifying",
    "assignment": "inputs.models.arrays",
    "evaluate": "api",
    "from_arcs": "inputs.models.arrays",
    "from_arrays": "inputs.models.arrays",
    "from_cvxpy": "inputs.models.cvxpy_models",
    "from_model": "inputs.models.libraries",
    "frontier": "api",
    "read": "inputs.files.reading",
    "selection": "inputs.models.arrays",
    "solve": "api",
    "verify": "proofs.verifying",
    "write": "api",
}
__all__ = [name for name in HOMES if name != "SNAKEFILE"]


def __getattr__(name: str) -> Any:
    if name not in HOMES:
        raise AttributeError(f"module 'minregret' has no attribute {name!r}")
    return getattr(import_module(f"minregret.{HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
