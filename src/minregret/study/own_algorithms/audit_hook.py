"""Log the files that a Python process opens.

`recording` copies this file, as sitecustomize.py, into a folder on PYTHONPATH. So it also runs in
every Python that the process starts, whatever its version, and may import nothing of ours.
"""

import os
import sys
import threading
import time
from contextlib import suppress

LOG = "python.log"  # each entry is one of the marks below, a path and a null byte
READ, WRITTEN, EITHER, LISTED = "r", "w", "e", "l"


def install(folder: str) -> None:
    """Log this process's files in `folder`.

    Python cannot remove an audit hook, so this one falls silent once its log is gone.
    """
    log = os.path.join(folder, LOG)
    began, logged, state = os.stat(folder).st_mtime_ns, set(), threading.local()

    def hook(event: str, arguments: tuple) -> None:
        if event not in _EVENTS or getattr(state, "is_busy", False):
            return
        state.is_busy = True
        with suppress(OSError, TypeError, ValueError):  # a descriptor in place of a path, say
            for mark, name in _EVENTS[event](*arguments):
                if (entry := (mark, path := os.path.abspath(os.fsdecode(name)))) not in logged:
                    logged.add(entry)
                    is_output = mark == READ and _is_fresh(path, began)
                    with open(os.open(log, os.O_WRONLY | os.O_APPEND), "wb") as stream:
                        stream.write(os.fsencode((WRITTEN if is_output else mark) + path) + b"\0")
        state.is_busy = False

    sys.addaudithook(hook)


def mark_of(flags: int) -> str:
    if flags & (os.O_WRONLY | os.O_TRUNC | os.O_EXCL):
        return WRITTEN
    return EITHER if flags & os.O_RDWR else READ


def _is_fresh(path: str, began: int) -> bool:
    """Whether a data file is younger than the run, and so was written by one of its programs."""
    with suppress(OSError):
        changed = os.stat(path).st_mtime_ns
        return began < changed <= time.time_ns() and not path.endswith(".py")
    return False


def _started(program: str, arguments: list, folder: str = "", *_: object) -> list:
    """The program, and whatever its arguments may name."""
    import shutil

    words = [os.fsdecode(word) for word in ([program] if isinstance(arguments, str) else arguments)]
    parts = [part for word in words[1:] for part in (word, word.partition("=")[2], *word.split())]
    paths = [os.path.join(folder or "", part) for part in parts]
    found = [(EITHER, path) for path in paths if os.path.isfile(path)]
    return [(READ, shutil.which(words[0]) or os.path.join(folder or "", words[0])), *found]


def _listed(folder: str) -> list:
    """The log entry for a listed folder, unless Python listed it only to look for modules."""
    caller = sys._getframe(2).f_globals.get("__name__", "")
    return [] if "importlib" in caller or caller == "pkgutil" else [(LISTED, folder or ".")]


_EVENTS: dict = {
    "open": lambda path, mode, flags: [(mark_of(flags), path)],
    "import": lambda module, file, *_: [(READ, file)],  # it names the file of a compiled module
    "ctypes.dlopen": lambda name: [(READ, name)],
    "sqlite3.connect": lambda name: [(EITHER, name)],
    "os.rename": lambda old, new, *_: [(WRITTEN, new)],
    "os.listdir": _listed,
    "os.scandir": _listed,
    "os.system": lambda line: _started("sh", ["sh", line]),
    "subprocess.Popen": _started,
}

if __name__ == "sitecustomize":
    here = os.path.dirname(__file__)
    install(here)
    # Then the sitecustomize that this one has hidden, if any, runs as usual.
    sys.path[:] = [each for each in sys.path if each != here]
    ours = sys.modules.pop(__name__)
    try:
        import sitecustomize  # type: ignore[import-not-found]  # noqa: F401
    except ImportError:
        sys.modules[__name__] = ours
