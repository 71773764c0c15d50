"""How kernels are compiled and cached."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import llvmlite
import numba
import numpy as np

from minregret.engine.caches import writable_cache
from minregret.solvers.duality import ROUNDING

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they can do without reference counts, which cost more than a pivot
# on a small tableau. Sums may be reordered; infinities keep their meaning.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "fastmath": {"reassoc", "contract", "nsz"}}
_INNER = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}


def subroutine(function: Function) -> Function:
    """A large function that other kernels call from several places."""
    return numba.njit(**_INNER, **_OPTIONS)(function)


def kernel(function: Function) -> Function:
    """LLVM copies it into its callers, since a call would pass every array of every tuple."""
    return numba.njit(forceinline=True, **_INNER, **_OPTIONS)(function)


def inlined(function: Function) -> Function:
    """Without reference counts, only an inlined function may return a part of an array."""
    return numba.njit(inline="always", **_OPTIONS)(function)


@cache
def _cache_folder(folder: Path) -> Path | None:
    """Numba's cache sees edits to an entry's own file only, so name the folder after all files."""
    sources = b"".join(path.read_bytes() for path in [*sorted(folder.glob("*.py")), Path(__file__)])
    makers = repr((ROUNDING, numba.__version__, llvmlite.__version__, np.__version__)).encode()
    name = hashlib.sha256(sources + makers).hexdigest()[:16]
    return writable_cache(name, folder / "__pycache__", numba.config.CACHE_DIR)


def entry(function: Function) -> Function:
    """A kernel that Python calls. Its machine code is kept on disk, if any folder can take it."""
    return _cached(function, _OPTIONS)


def allocating(function: Function) -> Function:
    """An `entry` for work on a larger scale. It may make arrays, and keeps the order of sums."""
    return _cached(function, {"error_model": "numpy"})


def _cached(function: Function, options: dict[str, Any]) -> Function:
    folder = _cache_folder(Path(function.__code__.co_filename).resolve().parent)
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        compiler = numba.njit(cache=bool(folder), nogil=True, no_cfunc_wrapper=True, **options)
        return compiler(function)
    finally:
        numba.config.CACHE_DIR = usual
