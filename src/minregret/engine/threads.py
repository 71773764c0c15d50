"""One search on several threads. Whenever a core is free, a busy search gives it an open node.

The nodes that are given away and those that are kept partition the tree. So the search is complete
exactly when every thread has completed its part, whatever the timing.
"""

import threading
from collections.abc import Callable

from minregret.core.limits import Cores


class Threads:
    def __init__(self, cores: Cores) -> None:
        self.cores = cores
        self.is_complete = True  # once it is false, every thread stops
        self._threads: list[threading.Thread] = []
        self._errors: list[BaseException] = []

    def lead(self, part: Callable[[], bool]) -> bool:
        """Search the whole tree but for what `part` gives away, and wait for the rest."""
        self._do(part)
        if self._threads:
            with self.cores.idle():
                for thread in self._threads:  # a running thread may add more
                    thread.join()
        if self._errors:
            raise self._errors[0]
        return self.is_complete

    def hand_over(self, part: Callable[[], bool]) -> None:
        """Run `part` on a new thread. The caller has already taken a core for that thread."""

        def work() -> None:
            try:
                self._do(part)
            finally:
                self.cores.give_back()

        thread = threading.Thread(target=work, daemon=True)
        thread.start()
        self._threads.append(thread)

    def _do(self, part: Callable[[], bool]) -> None:
        try:
            completed = part()
        except BaseException as error:
            self._errors.append(error)
            completed = False
        if not completed:
            self.is_complete = False
