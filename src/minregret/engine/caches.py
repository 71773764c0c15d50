"""A folder for compiled kernels, also where the install and the home are read-only."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path


def writable_cache(name: str, installed: Path, chosen: str = "") -> Path | None:
    """The first cache folder that can be written, or None.

    Numba reads only a cache that it can write, so the installed kernels are copied there.
    """
    for parent in _parents(installed, chosen):
        with suppress(OSError):
            folder = parent / name
            folder.mkdir(parents=True, exist_ok=True)
            for each in (folder, *filter(Path.is_dir, folder.iterdir())):
                tempfile.TemporaryFile(dir=each).close()
            if parent != installed and not any(folder.iterdir()):
                _copy(installed / name, folder)
            return folder
    return None


def _parents(installed: Path, chosen: str) -> Iterator[Path]:
    if chosen:
        yield Path(chosen)
    yield installed
    with suppress(RuntimeError):  # a container's user may have no home
        yield Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "minregret"
    with suppress(OSError):
        yield _private_temporary_folder()


def _private_temporary_folder() -> Path:
    """The cache holds code, so nobody else may be able to write to it."""
    if not hasattr(os, "getuid"):  # on Windows each user has a temporary folder
        return Path(tempfile.gettempdir(), "minregret")
    folder = Path(tempfile.gettempdir(), f"minregret-{os.getuid()}")
    folder.mkdir(mode=0o700, exist_ok=True)
    status = folder.lstat()
    if status.st_uid != os.getuid() or status.st_mode & 0o077:
        raise PermissionError(folder)
    return folder


def _copy(source: Path, target: Path) -> None:
    """Each subfolder appears whole, as other processes may be starting too."""
    for part in source.glob("*/"):
        with suppress(OSError), tempfile.TemporaryDirectory(dir=target) as scratch:
            (draft := Path(scratch, part.name)).mkdir()
            for file in part.iterdir():
                shutil.copyfile(file, draft / file.name)
            draft.rename(target / part.name)
