"""Numbers as spreadsheets write them: 1234.5, 1234,5, 1,234.5, 1.234,5, 1 234,5 and $12."""

import re
from collections.abc import Iterable
from pathlib import Path

from minregret.errors import InputError
from minregret.inputs.files.limits import MAX_NUMBER
from minregret.inputs.files.text import excerpt

MARKS = {"point": ".", "comma": ","}
_SPACERS = " \u00a0\u202f\u2009'’"


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{group}{_SPACERS}]\d{{3}})+)"
    return re.compile(rf"[-+−]?(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?")


_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}
_TO_PLAIN = {
    "point": str.maketrans("−", "-", "," + _SPACERS),
    "comma": str.maketrans("−,", "-.", "." + _SPACERS),
}


_CURRENCY = (
    r"[A-Z]{0,3}[$¢£¥₠-₿]|USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|INR|BRL|MXN|SEK|NOK|DKK|PLN|CZK|HUF"
    r"|ZAR|kr\.?|zł|Kč|Ft|Fr\.|lei|元|円"
    r"|Ł|Ą"  # £ and ¥, in a file with no accent to tell its code page from the Polish one
)
_MONEY = re.compile(rf"([-−(]?)\s*(?:({_CURRENCY})\s*(.+?)|(.+?)\s*({_CURRENCY}))(\)?)")


def without_currency(cell: str) -> tuple[str, str]:
    """The number and the currency. Accountants write ($3.00) for -3, and $ - for 0."""
    if not cell or (cell[0].isdigit() and cell[-1].isdigit()):
        return cell, ""
    money = _MONEY.fullmatch(cell) if len(cell) < 100 else None
    if money is None:
        amount, currency = cell, ""
    else:
        amount, currency = money[1] + (money[3] or money[4]) + money[6], money[2] or money[5]
    if amount.startswith("(") and amount.endswith(")") and amount[1:2].isdigit():
        amount = f"-{amount[1:-1].strip()}"
    amount = "0" if currency and amount == "-" else amount
    return (amount, currency) if is_spelt_number(amount) else (cell, "")


def find_decimal(cells: Iterable[tuple[int, str]], delimiter: str, path: Path) -> str:
    """The table's decimal mark, "point" or "comma", from its (line, cell) pairs.

    The first cell that can be read in only one way decides.
    """
    doubtful, has_whole = None, False
    for line, cell in cells:
        if "." in cell or "," in cell:
            readings = [name for name, pattern in _PATTERNS.items() if pattern.fullmatch(cell)]
            if len(readings) == 1:
                return readings[0]
            # Where commas or spaces separate the cells, 1.234 is not a thousand and more.
            if readings and doubtful is None and ("," in cell or delimiter not in ", "):
                doubtful = line, cell
        else:
            has_whole = True
    # A program that writes three decimals between tabs does so for every number.
    if doubtful is None or not (has_whole or delimiter == ";" or "," in doubtful[1]):
        return "point"
    line, cell = doubtful
    point, comma = (cell.translate(_TO_PLAIN[name]) for name in MARKS)
    raise InputError(
        f"{cell!r} is ambiguous: give --decimal point if it is {point}, "
        f"or --decimal comma if it is {comma}",
        path,
        line,
    )


def is_spelt_number(cell: str) -> bool:
    return any(pattern.fullmatch(cell) for pattern in _PATTERNS.values())


def parse_number(cell: str, decimal: str) -> float:
    """The cell's number. Otherwise a ValueError holds the end of a sentence about the cell."""
    if _PATTERNS[decimal].fullmatch(cell):
        value = float(cell.translate(_TO_PLAIN[decimal]))
        if abs(value) > MAX_NUMBER:
            raise ValueError(f"is {excerpt(cell)}, which is beyond {MAX_NUMBER:g}")
        return value
    if is_spelt_number(cell):
        raise ValueError(f"is {excerpt(cell)}, but this file is read with a decimal {decimal}")
    raise ValueError(f"is {excerpt(cell)}, which is not a finite number")
