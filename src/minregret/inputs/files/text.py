"""The one place where a user's file becomes text."""

import bz2
import gzip
import io
import lzma
import re
import unicodedata
import warnings
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import chardet

from minregret.errors import InputError
from minregret.inputs.files.limits import MAX_FILE_BYTES

# Unicode, and the code pages in which Windows saves a table. The Baltic one is not among them,
# because it would be taken for French.
_ENCODINGS = (
    *("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"),
    *("cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256"),
    *("cp932", "cp949", "gb18030", "big5"),
)
# Lines of plain ASCII, digits and separators say nothing about a code page, and mislead chardet.
_PLAIN_LINES = re.compile(rb"^[\t\r\x1a -~]*(\n|\Z)", re.MULTILINE)
_SEPARATORS = bytes.maketrans(b'0123456789,;.\t"\r\n\x1a', b" " * 18)
_COMPRESSED: dict[bytes, Callable[[io.BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
ZIP, OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
    lzma.LZMAError,
    zipfile.BadZipFile,
    zlib.error,
)
_DOS_END_OF_FILE = "\x1a"


def read_text(path: Path, encoding: str | None = None) -> str:
    """The file's text, with "\\n" ending each line. A Unicode file overrules `encoding`."""
    return text_of(read_bytes(path), path, encoding)


def text_of(data: bytes, path: Path, encoding: str | None) -> str:
    if data.startswith((ZIP, OLD_WORKBOOK)):
        cause = "this is an archive of several files, or a workbook that cannot be used here"
        raise InputError(f"{cause}: unpack it, or save the sheet as CSV", path)
    text = _decode(data, path, encoding).lstrip("\ufeff").rstrip(_DOS_END_OF_FILE)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise InputError(
            "this is not text: it holds a NUL byte", path, line_at(text, text.index("\0"))
        )
    if not text or text.isspace():
        raise InputError("the file is empty", path)
    return composed(text)


def warn(cause: str, path: Path | None, line: int | None = None) -> None:
    """A warning that names its place as an error does."""
    warnings.warn(str(InputError(cause, path, line)), stacklevel=3)


def composed(text: str) -> str:
    """macOS may store "é" as a letter and an accent. Both spellings are the same name."""
    return unicodedata.normalize("NFC", text)


def plainly_spaced(cell: str) -> str:
    """Strip the cell and replace no-break spaces, so that names that look equal are equal."""
    return cell.replace("\u00a0", " ").strip()


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def last_line(text: str) -> int:
    return line_at(text, len(text.rstrip()))


def excerpt(text: str, length: int = 60) -> str:
    """A piece of a file, quoted and cut to fit in a message."""
    return repr(text if len(text) <= length else text[:length] + "...")


def read_bytes(path: Path) -> bytes:
    """The file's bytes, decompressed unless the file is an archive of several files."""
    try:
        with path.open("rb") as stream:
            data = _read_within_limit(stream, path)
    except OSError as error:
        raise InputError(error.strerror or str(error), path) from None
    try:
        return _unpacked(data, path)
    except InputError:
        raise
    except _DAMAGE:
        raise InputError("the compressed file is truncated, damaged or encrypted", path) from None


def _unpacked(data: bytes, path: Path) -> bytes:
    for start, unpack in _COMPRESSED.items():
        if re.match(start, data):
            return _read_within_limit(unpack(io.BytesIO(data)), path)
    if data.startswith(ZIP):
        archive = zipfile.ZipFile(io.BytesIO(data))
        files = [each for each in archive.infolist() if not each.is_dir()]
        files = [each for each in files if not each.filename.startswith("__MACOSX/")]
        _check_size(sum(each.file_size for each in files), path)
        if len(files) == 1:
            return archive.read(files[0])
    return data


def _read_within_limit(stream: io.BufferedIOBase, path: Path) -> bytes:
    # Pipes and compressed files do not tell their size beforehand.
    data = io.BytesIO()
    while block := stream.read(2**16):
        data.write(block)
        _check_size(data.tell(), path)
    return data.getvalue()


def _check_size(size: int, path: Path) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"the file is above the limit of {MAX_FILE_BYTES >> 20} MiB", path)


def _decode(data: bytes, path: Path, encoding: str | None) -> str:
    words = _PLAIN_LINES.sub(b"", data).translate(_SEPARATORS)
    found = chardet.detect(
        words,
        max_bytes=len(words) + 1,
        include_encodings=_ENCODINGS,
        compat_names=False,
        empty_input_encoding=None,
    )["encoding"]
    is_unicode = found is not None and found.startswith("utf")
    name = (found if is_unicode else encoding or found) or "utf-8"
    try:
        text = data.decode(name)
    except UnicodeDecodeError as error:
        cause = f"this is not {name} text: save the file as UTF-8, or give --encoding"
        raise InputError(cause, path, data.count(b"\n", 0, error.start) + 1) from None
    except (LookupError, ValueError):
        raise InputError(f"{encoding!r} is not a text encoding that Python knows", path) from None
    if found and not is_unicode and not encoding:
        # Digits and separators are the same in all code pages, so only names rest on the guess.
        cause = f"this is not UTF-8, and was read as {name}: if names look wrong, give --encoding"
        warn(cause, path)
    return text
