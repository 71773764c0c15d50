"""The one place where a user's file becomes text."""

import bz2
import codecs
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

from minregret.errors import InputError
from minregret.formats.limits import MAX_FILE_BYTES

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_COMPRESSED: dict[bytes, Callable[[io.BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
ZIP, _OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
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


class EncodingGuess(UserWarning):
    """A file does not say which code page it uses, so its names may be spelt wrongly."""


def read_text(path: Path, encoding: str | None = None) -> str:
    """The file's text, with "\\n" ending each line. A byte-order mark overrules `encoding`."""
    return text_of(read_bytes(path), path, encoding)


def text_of(data: bytes, path: Path, encoding: str | None) -> str:
    if data.startswith((ZIP, _OLD_WORKBOOK)):
        cause = "this is an archive of several files, or a workbook that cannot be used here"
        raise InputError(f"{cause}: unpack it, or save the sheet as CSV", path)
    text = _decode(data, path, encoding)
    text = text.lstrip("\ufeff").rstrip(_DOS_END_OF_FILE)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise InputError(
            "this is not text: it holds a NUL byte", path, line_at(text, text.index("\0"))
        )
    if not text or text.isspace():
        raise InputError("the file is empty", path)
    return composed(text)


def composed(text: str) -> str:
    """macOS may store "é" as a letter and an accent. Both spellings are the same name."""
    return unicodedata.normalize("NFC", text)


def plainly_spaced(cell: str) -> str:
    """A name that was pasted with a no-break space looks the same, and is."""
    return cell.replace("\u00a0", " ").strip()


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def last_line(text: str) -> int:
    return line_at(text, len(text.rstrip()))


def excerpt(text: str, length: int = 60) -> str:
    """A piece of a file, quoted and cut to fit in a message."""
    return repr(text if len(text) <= length else text[:length] + "...")


def read_bytes(path: Path) -> bytes:
    """Unpacked, unless it is an archive of several files."""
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
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if known := marked or encoding or _unmarked_utf16(data):
        return _decode_as(data, known, path)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        text = _decode_as(data, "utf-8" if _mostly_utf8(data) else "cp1252", path)
    # Digits and separators are the same in every Windows code page, so no number rests on this.
    warnings.warn(
        f"{path} is not UTF-8 and was read as Windows-1252: "
        "if names look wrong, give --encoding (cp1250, cp1251, ...)",
        EncodingGuess,
        stacklevel=2,
    )
    return text


def _mostly_utf8(data: bytes) -> bool:
    """A stray byte is a fault to report, and no reason to read all other names in a code page."""
    text = data.decode("utf-8", errors="replace")
    return len(text) - len(text.encode("ascii", errors="ignore")) > 2 * text.count("\ufffd")


def _unmarked_utf16(data: bytes) -> str | None:
    """In UTF-16 each digit and separator has a zero byte, always on the same side."""
    start = data[:4096]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if abs(even - odd) * 8 <= len(start):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _decode_as(data: bytes, encoding: str, path: Path) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding, errors="replace")
        raise InputError(
            f"this is not {encoding} text: save the file as UTF-8, or give --encoding",
            path,
            line_at(before, len(before)),
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"{encoding!r} is not a text encoding that Python knows") from None
