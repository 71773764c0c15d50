"""Numbers, names, lists and tables as plain text."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any

from minregret.errors import InputError
from minregret.result import Result

WIDTH = 88
LABEL_WIDTH = 13
MOST_LISTED = 200
NOTHING = "-"


def number(value: float | None) -> str:
    if value is None:
        return NOTHING
    return str(int(value)) if value == int(value) else f"{value:.10g}"


def rounded(value: float | None) -> float | None:
    """Round a value with no short decimal form, such as a mean, to two decimals or four digits."""
    if value is None or float(f"{value:.9g}") == float(f"{value:.13g}"):
        return value
    return round(value, 2) if abs(value) >= 10 else float(f"{value:.4g}")


def regret(result: Result) -> str:
    is_bound = result.regret is not None and not result.regret_exact
    return "<= " * is_bound + number(result.regret)


def percent(share: float | None) -> str:
    """A share that is not zero never prints as 0%."""
    if share is None:
        return NOTHING
    return "<0.01%" if 0 < share < 1e-4 else f"{round(100 * share, 2):g}%"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def name(label: Any) -> str:
    """The name of a variable or an arc, for display.

    It is quoted if it could be read as two names, or holds characters that would move the cursor.
    """
    if isinstance(label, list):
        return " -> ".join(map(name, label[:2])) + "".join(f" (no. {copy})" for copy in label[2:])
    text = str(label)
    plain = text.isprintable() and not any(mark in text for mark in (",", "->", "'", '"'))
    return text if plain and text and text == text.strip() else repr(text)


def listing(
    labels: Sequence[Any], most: int = MOST_LISTED, spell: Callable[[Any], str] = name
) -> str:
    """Names split by commas, in lines that fit beside a label and never break inside a name."""
    items = [spell(label) for label in labels[:most]] or ["(nothing is chosen)"]
    if len(labels) > most:
        items.append(f"and {len(labels) - most:,} more")
    lines = items[:1]
    for item in items[1:]:
        if LABEL_WIDTH + len(f"{lines[-1]}, {item},") <= WIDTH:
            lines[-1] += f", {item}"
        else:
            lines.append(item)
    return ",\n".join(lines)


def labelled(entries: Sequence[tuple[str, str]]) -> str:
    indent = "\n" + " " * LABEL_WIDTH
    return "".join(
        label.ljust(LABEL_WIDTH) + text.replace("\n", indent) + "\n" for label, text in entries
    )


def table(rows: Sequence[Sequence[str]], alignment: str) -> str:
    """`alignment` holds "<" or ">" for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    formats = [f"{side}{width}" for side, width in zip(alignment, widths, strict=True)]
    return "".join("  ".join(map(format, row, formats)).rstrip() + "\n" for row in rows)


def printable(message: str) -> str:
    """Escape unprintable characters, so that text quoted from a file cannot steer the terminal."""
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in message)


def library(module: str, user: str) -> Any:
    """Import a library that only the extra [plot] installs. `user` is the feature that needs it."""
    try:
        return import_module(module)
    except ImportError:
        raise InputError(
            f"{user} needs {module}: install minregret with its extra [plot]"
        ) from None
