"""Earlier code, which a replay runs: a commit, or a zip file that a run left beside its results."""

import os
import re
import shutil
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

from minregret.core.files import replacing
from minregret.study.design.sources import PACKAGE
from minregret.study.store.own_code import declared
from minregret.study.store.provenance import git
from minregret.study.store.records import Record, digest
from minregret.study.store.replays import Replay

SNAPSHOTS = "code"  # the folder, in an archive and among a scale's results
OWN = "own"  # a snapshot's folder for the user's files, beside the package
MOST_BYTES = 10**7  # of one such file
UNPACKED = Path(".minregret", "code")  # it stays, so that the old kernels are compiled only once


def keep_snapshot(folder: Path, records: Iterable[Record] = ()) -> None:
    """Zip the package's modules, and the files within the working folder that these runs read."""
    files = {path.relative_to(PACKAGE.parent): path for path in PACKAGE.rglob("*.py")}
    for record in records:
        named = (*map(Path, record.files_read or ()), *declared(record.task.get("source", {})))
        for path in filter(Path.is_file, named):
            place = Path(os.path.relpath(path))
            if ".." not in place.parts and path.stat().st_size <= MOST_BYTES:
                files[OWN / place] = path
    contents = {name.as_posix(): path.read_bytes() for name, path in sorted(files.items())}
    _write(folder / SNAPSHOTS / f"{digest(repr(contents))[:16]}.zip", contents)


def copy_snapshots(replays: Iterable[Replay], origin: Path, folder: Path) -> None:
    """Copy the old code that these replays used, since the next replay needs it too.

    The user's own files never enter an archive.
    """
    names = {replay.old_code for replay in replays}
    for path in snapshots(origin):
        if path.name in names:
            with suppress(BadZipFile), ZipFile(path) as old:
                ours = (name for name in old.namelist() if not name.startswith(f"{OWN}/"))
                _write(folder / SNAPSHOTS / path.name, {name: old.read(name) for name in ours})


def _write(path: Path, contents: Mapping[str, bytes]) -> None:
    if not path.exists():
        with replacing(path) as stream, ZipFile(stream, "w") as snapshot:
            for name, content in contents.items():
                snapshot.writestr(ZipInfo(name), content, ZIP_DEFLATED)


def snapshots(folder: Path) -> list[Path]:
    """The folder's snapshots, the latest first. A wheel of the package serves as one too."""
    paths = (path for path in folder.glob(f"{SNAPSHOTS}/*") if path.suffix in (".zip", ".whl"))
    return sorted(paths, key=lambda path: -path.stat().st_mtime)


def is_committed() -> bool:
    """Whether the checkout's commit holds the package as it is now."""
    return git("status", "--porcelain", "--untracked-files=all", "--", str(PACKAGE)) == ""


def unpacked(source: Path | str) -> Path | None:
    """The folder with the package of a snapshot or a commit. None if that is not to be had."""
    if isinstance(source, str) and not re.fullmatch("[0-9a-f]{40,64}", source):
        return None
    name = source if isinstance(source, str) else digest(source.read_bytes().hex())[:16]
    target = (UNPACKED / name).resolve()
    if not target.is_dir():
        target.parent.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(dir=target.parent) as scratch, suppress(OSError, BadZipFile):
            file = source if isinstance(source, Path) else Path(scratch, "commit.zip")
            if isinstance(source, str):
                git("archive", f"--output={file}", f"{source}:src")
            shutil.unpack_archive(file, Path(scratch, "files"), "zip")
            for path in Path(scratch).glob(f"files/{OWN}/**/*"):
                path.chmod(0o755)  # it may be an own algorithm's program
            Path(scratch, "files").rename(target)
    return target if target.is_dir() else None
