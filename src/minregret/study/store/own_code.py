"""The part of a fingerprint that covers a user's own algorithm."""

import hashlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from minregret.errors import InputError
from minregret.registry import split_reference
from minregret.study.store.syntax import statements


def own_code(source: Mapping[str, Any]) -> tuple[str, list[str]]:
    """A digest of its files, and the names that it imports from elsewhere."""
    contents: dict[str, bytes] = {}
    imports: set[str] = set()
    if "python" in source:
        script = Path(split_reference(source["python"])[0]).expanduser().resolve()
        _follow(script, script.parent, contents, imports)
    words = [part for each in source.get("command", ()) for part in {each, each.partition("=")[2]}]
    for name in [*source.get("files", ()), *filter(_is_file, words)]:
        contents |= {f"{name}:{inner}": content for inner, content in _contents(name)}
    return hashlib.sha256(repr(sorted(contents.items())).encode()).hexdigest(), sorted(imports)


def own_files(source: Mapping[str, Any]) -> list[Path]:
    """The files that `own_code` reads, for a snapshot."""
    words = [part for each in source.get("command", ()) for part in {each, each.partition("=")[2]}]
    tops = [
        Path(name).expanduser() for name in (*source.get("files", ()), *filter(_is_file, words))
    ]
    if "python" in source:
        script = Path(split_reference(source["python"])[0]).expanduser().resolve()
        contents: dict[str, bytes] = {}
        _follow(script, script.parent, contents, set())
        tops += [script.parent / place for place in contents]
    return [path for top in tops for path in (top, *top.rglob("*")) if path.is_file()]


def _is_file(name: str) -> bool:
    with suppress(OSError, ValueError):  # too long for a path, say
        return Path(name).is_file()
    return False


def _contents(name: str) -> Iterator[tuple[str, bytes]]:
    """Of a file, or of all in a folder."""
    top = Path(name).expanduser()
    for path in (top, *top.rglob("*")):
        if "__pycache__" not in path.parts:
            with suppress(OSError), path.open("rb") as stream:
                yield str(path.relative_to(top)), hashlib.file_digest(stream, "sha256").digest()


def _follow(path: Path, folder: Path, contents: dict[str, bytes], imports: set[str]) -> None:
    """A file that cannot be parsed fails when it runs, and so stops no other algorithm."""
    if (place := str(path.relative_to(folder))) in contents or not path.is_file():
        return
    try:
        parsed = statements(path, ".".join(path.relative_to(folder).parts[:-1]))
    except InputError:
        contents[place] = path.read_bytes()
        return
    contents[place] = "\n".join(statement.text for statement in parsed).encode()
    for name in {name for each in parsed for name in (each.origin, *each.imports) if name}:
        parts = name.lstrip(".").split(".")
        bases = [folder.joinpath(*parts[:length]) for length in range(1, len(parts) + 1)]
        files = [file for base in bases for file in (base / "__init__.py", Path(f"{base}.py"))]
        siblings = [file for file in files if file.is_file()]
        imports.update([name] * (not siblings))
        for sibling in siblings:
            _follow(sibling, folder, contents, imports)
    imports.update(name for each in parsed for name in each.uses if name.startswith("minregret."))
