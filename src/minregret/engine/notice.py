"""Tell the user why a first solve is slow to start."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from numba.core.event import Listener, install_listener

NOTICE = "minregret: compiling the search. This happens once, and takes up to two minutes."


class _Announcer(Listener):
    has_spoken = False

    def on_start(self, event: Any) -> None:
        if not self.has_spoken and sys.stderr is not None:
            print(NOTICE, file=sys.stderr, flush=True)
        self.has_spoken = True

    def on_end(self, event: Any) -> None:
        pass


@contextmanager
def announcing_compilation() -> Iterator[None]:
    """Print `NOTICE` once if Numba starts to compile, and nothing if the kernels are cached."""
    with install_listener("numba:compile", _Announcer()):
        yield
