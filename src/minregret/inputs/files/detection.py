"""Telling a file's format where that is certain."""

import re
from collections.abc import Callable
from pathlib import Path

from minregret.errors import InputError
from minregret.inputs.files import arcs, instance, roads
from minregret.inputs.files.benchmarks import PARSERS, SENSE_WORD
from minregret.inputs.files.names import COMPRESSIONS, FORMATS, WORKBOOKS, Options
from minregret.inputs.files.orlib import parse_orlib
from minregret.inputs.files.statements import columns_for
from minregret.inputs.files.table import Columns, has_header
from minregret.inputs.files.tokens import LayoutError, Tokens, is_number

_FLAGS = re.IGNORECASE | re.MULTILINE
_MPS = re.compile(r"^ROWS[ \t]*$", _FLAGS)
_LP = re.compile(r"^[ \t]*(subject to|such that|s\.t\.|st|bounds|binar(y|ies))(?!\S)", _FLAGS)
_TABLES = ("csv", "tsv", *(suffix[1:] for suffix in WORKBOOKS))
_ASK = f"give --format, one of {', '.join(FORMATS)}"


def detect_format(text: str, path: Path, options: Options) -> str:
    name = Path(path.name.lower())
    extension = Path(name.stem if name.suffix in COMPRESSIONS else name).suffix[1:]
    if extension in FORMATS:
        return extension
    if text.lstrip().startswith("{") and instance.FORMAT in text:
        return "instance"
    if roads.TNTP_START.search(text[: 2**16]):
        return "tntp"
    if roads.DIMACS_START.search(text[: 2**16]):
        return "dimacs"
    if options.limit and not (_MPS.search(text) or _LP.search(text)):
        return "items"
    if has_header(text, columns_for(arcs.KEYS, options)):
        return "arcs"
    if has_header(text, columns_for(("variable",), options)):
        option = "--scenarios" if options.scenarios else "--intervals"
        raise InputError(
            "this is a table of items or variables: give --limit COLUMN=AMOUNT to choose among "
            f"them, or give a model and then this table as {option}",
            path,
        )
    if _MPS.search(text):
        return "mps"
    if _LP.search(text):
        return "lp"
    words = text.split(maxsplit=3)[:3]
    if SENSE_WORD.match(text) and all(map(is_number, words[1:])):
        return "bip"
    if extension not in _TABLES and all(map(is_number, words)):
        return _by_layout(Tokens(text, path), path)
    if extension in _TABLES:
        if has_header(text, Columns(arcs.KEYS), lacking=2):
            return "arcs"  # its reader will name the columns that are missing
        raise InputError(
            "cannot tell the format, as there is no header tail,head,lower,upper: "
            "name the columns so, or for a file without any header give --format arcs",
            path,
        )
    raise InputError(f"cannot tell the format: {_ASK}", path)


def _by_layout(tokens: Tokens, path: Path) -> str:
    """The one format whose counts account for every number in the file."""
    # A bad value does not speak against a format: the reader will report it.
    faults = {name: _fault(parse, tokens) for name, parse in PARSERS.items()}
    fitting = [name for name, fault in faults.items() if not isinstance(fault, LayoutError)]
    plain = _fault(parse_orlib, tokens) is None
    if len(fitting) == 1 and not plain:
        return fitting[0]
    if fitting:
        rivals = " and ".join(fitting + ["a plain OR-Library file"] * plain)
        raise InputError(
            f"the format is ambiguous, as the numbers fit {rivals}: give --format", path
        )
    if plain:
        raise InputError(
            "this is a plain OR-Library file, which has no intervals: "
            "add them with `minregret generate orlib`",
            path,
        )
    raise InputError(
        f"the numbers fit none of {', '.join(PARSERS)}, so the file may be truncated or too long: "
        "give --format to see where",
        path,
    )


def _fault(parse: Callable[[Tokens], object], tokens: Tokens) -> InputError | None:
    tokens.position = 0
    try:
        parse(tokens)
    except InputError as error:
        return error
    return None
