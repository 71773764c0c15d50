"""The words of an LP file, read one at a time with a look at the next."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from minregret.errors import InputError
from minregret.formats.text import excerpt

_BRACKETED = r"\[[^\]\s]{0,255}\]|\([^)\s]{0,255}\)"
_WORD = re.compile(
    r"(?P<phrase>(?i:subject\s+to|such\s+that|(?:lazy|general)\s+constraints|user\s+cuts"
    r"|semi-continuous|multi-objectives)\b:?)(?:(?<=(?i:constraints))\s+[1-3]\s*$)?"  # a lazy level
    r"|(?P<sign>[-+])"
    rf"|(?P<label>(?:{_BRACKETED}|[^\s:<>=\[]){{1,255}}+)[ \t]*:"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<relation>[<>]=?|=[<>=]?)"
    rf"|(?P<name>[^\s+\-<>=:*^\[\],.−≤≥](?:{_BRACKETED}|[^\s+\-<>=:*^−≤≥])*+)"
    r"|(?P<other>\S)"
)


class Word(NamedTuple):
    kind: str
    text: str
    line: int


class Words:
    def __init__(self, text: str, path: Path) -> None:
        self._path, self._stream = path, _split(text)
        self.last = self.now = self.next = Word("nothing", "", 0)
        self.take()
        self.take()

    def take(self) -> Word:
        self.last, self.now = self.now, self.next
        self.next = next(self._stream, None) or Word("nothing", "", self.now.line)
        return self.last

    @property
    def begins_line(self) -> bool:
        return self.last.line < self.now.line

    @property
    def ends_line(self) -> bool:
        return self.now.line < self.next.line or self.next.kind == "nothing"

    def fault(self, cause: str) -> InputError:
        return InputError(cause, self._path, self.now.line)

    def expected(self, what: str) -> InputError:
        if self.now.kind == "nothing":
            return self.fault("the file ends without End: it is truncated, or not in the LP format")
        if self.now.text in ("[", "^", "*") or (self.last.text, self.now.text) == ("-", ">"):
            return self.fault("the model must be linear, without products and indicators")
        hint = ": write numbers with a decimal point" * (self.now.text == ",")
        return self.fault(f"expected {what}, not {excerpt(self.now.text)}{hint}")


def _split(text: str) -> Iterator[Word]:
    for line, content in enumerate(text.split("\n"), 1):
        for match in _WORD.finditer(content.partition("\\")[0]):
            kind = match.lastgroup or ""
            yield Word(kind, match[kind], line)
