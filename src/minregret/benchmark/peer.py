"""mmrbipy's branch-and-cut (Wu, Iori, Martello and Yagiura), which runs Gurobi on one thread."""

import io
import time
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import replace
from importlib import import_module
from types import ModuleType

from minregret.benchmark.suite import Instance
from minregret.benchmark.trials import Trial
from minregret.errors import InputError
from minregret.inputs.files.instance import Instance as Stored
from minregret.result import Status
from minregret.runtime.watchdog import usable_memory_mb, watch

NAME = "mmrbipy"
# It evaluates its solution after its limit. It gets this multiple of the limit to finish.
PATIENCE = 2


def load() -> ModuleType:
    try:
        return import_module(NAME)
    except ImportError:
        raise InputError(f'--peer needs {NAME}: pip install "minregret[peer]"') from None


def run_peer(instance: Instance, time_limit: float) -> Trial:
    mmrbipy = load()

    def work(report: Callable[[Trial], None]) -> None:
        model = mmrbipy.Model(instance.format, str(instance.path))
        start = time.monotonic()
        try:
            with redirect_stdout(io.StringIO()):
                model.solve("bc", time_limit)
        except (AttributeError, OverflowError):  # the limit left it no solution, or no bound
            if time.monotonic() - start < 0.9 * time_limit:
                raise
        bound, regret = max(0, getattr(model, "lb", 0)), getattr(model, "objval", None)
        report(Trial(instance.name, NAME, time_limit, time.monotonic() - start, bound, regret))

    patience = PATIENCE * time_limit + 5
    nothing = Trial(instance.name, NAME, time_limit, patience)
    watched = watch(lambda: work, nothing, patience, usable_memory_mb(), lambda *_: None)
    if watched.stopped_by is Status.INTERRUPTED:
        raise KeyboardInterrupt
    return replace(watched.state, checksum=Stored(instance.read()).checksum)
