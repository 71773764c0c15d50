"""Find out which files a user's algorithm reads, in its own process and in those that it starts.

The processes write to logs as they go, so nothing is lost when a limit ends them.
"""

import os
import re
import shutil
import subprocess
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.util import source_from_cache
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir

from minregret.errors import InputError
from minregret.study.own_algorithms import audit_hook
from minregret.study.own_algorithms.audit_hook import LISTED, READ, WRITTEN

STRACE = (
    *("strace", "-D", "-f", "-qq", "-xx", "-y", "--seccomp-bpf"),
    *("-e", "trace=/^(open|creat$|execve$|rename)", "-e", "status=successful,failed"),
)
STRACE_LOG = "strace.log"


class Recording:
    def __init__(self, folder: Path) -> None:
        self._folder, self._began = folder, folder.stat().st_mtime_ns

    def tracer(self) -> list[str]:
        """The words to put before a command, to see the reads of programs in any language.

        There are none where strace is missing, or the system forbids it.
        """
        words = [*STRACE, "-o", str(self._folder / STRACE_LOG)]
        if shutil.which("strace"):
            subprocess.run([*words, "true"], capture_output=True, check=False)
        return words if (self._folder / STRACE_LOG).stat().st_size else []

    def inputs(self) -> list[Path]:
        """The files read or looked for, and the folders listed. Not what the run wrote itself."""
        marks = defaultdict(set)
        for mark, path in (*self._logged(), *self._traced()):
            if not path.is_relative_to(self._folder) and (mark == LISTED) == os.path.isdir(path):
                marks[path].add(mark)
                if mark == READ and path.suffix == ".pyc":
                    with suppress(ValueError):
                        marks[Path(source_from_cache(path))].add(mark)
        kept = [path for path in marks if WRITTEN not in marks[path]]
        changed = set(filter(self._has_changed, kept))
        if edited := [p for p in changed if READ in marks[p] and not _is_bookkeeping(p)]:
            raise InputError("it changed while a run was using it: run Snakemake again", edited[0])
        return [path for path in kept if path not in changed and not _is_bookkeeping(path)]

    def _has_changed(self, path: Path) -> bool:
        with suppress(OSError):
            return self._began < path.stat().st_mtime_ns <= time.time_ns()
        return False

    def _logged(self) -> Iterator[tuple[str, Path]]:
        *entries, _ = os.fsdecode((self._folder / audit_hook.LOG).read_bytes()).split("\0")
        return ((entry[0], Path(entry[1:])) for entry in entries)

    def _traced(self) -> Iterator[tuple[str, Path]]:
        """Each mark and path in strace's log.

        The log is read backwards, since `execve` does not show the folder that its path starts
        from, and a later call of that process does.
        """
        folders: dict[str, str] = {}
        for line in reversed((self._folder / STRACE_LOG).read_text().splitlines()):
            names = re.findall(r'(?:<([\\x\da-f]+)>, )?"([\\x\da-f]*)"', line)
            if not (call := re.match(r"(\d+) +(\w+)\(", line)) or not names:
                continue
            process, function = call.groups()
            folder, name = map(_unescaped, names[-1 if function.startswith("rename") else 0])
            if folder and "AT_FDCWD" in line:
                folders[process] = folder
            flags = sum(getattr(os, flag, 0) for flag in re.findall(r"\bO_[A-Z]+", line))
            mark = (
                WRITTEN if function.startswith(("rename", "creat")) else audit_hook.mark_of(flags)
            )
            yield mark, Path(os.path.abspath(Path(folder or folders.get(process, ""), name)))


def _unescaped(text: str) -> str:
    return os.fsdecode(bytes.fromhex(text.replace(r"\x", "")))


def _is_bookkeeping(path: Path) -> bool:
    """Whether a file is a compiled copy, a temporary file or the operating system's."""
    if "__pycache__" in path.parts or path.suffix in (".pyc", ".nbi", ".nbc"):
        return True
    if path.is_relative_to(temporary := gettempdir()) and str(path) != temporary:
        return not os.path.exists(Path(temporary, path.relative_to(temporary).parts[0]))
    system = r"/(dev|proc|sys|run|etc|s?bin|lib\w*|usr/(s?bin|lib\w*|share)|System)/"
    return bool(re.match(system, f"{path}/")) and not path.is_relative_to(Path.cwd())


@contextmanager
def recording() -> Iterator[Recording]:
    with TemporaryDirectory() as name:
        folder, usual = Path(name).resolve(), os.environ.get("PYTHONPATH")
        shutil.copyfile(audit_hook.__file__, folder / "sitecustomize.py")
        # These come first, since the folder's last change marks the start of the run.
        (folder / "__pycache__").mkdir()
        (folder / audit_hook.LOG).touch()
        (folder / STRACE_LOG).touch()
        audit_hook.install(str(folder))
        os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(folder), usual]))
        try:
            yield Recording(folder)
        finally:
            del os.environ["PYTHONPATH"]
            os.environ.update({"PYTHONPATH": usual} if usual else {})
