"""The words of an LP file, read one at a time with a look at the next."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from minregret.errors import InputError
from minregret.inputs.files.text import excerpt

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
_LIST = re.compile(
    r"^[ \t]*(?:bin|binary|binaries|gen|generals?|int|integers?)[ \t]*$(.*?)"
    r"(?=^[ \t]*(?:bounds?|end|sos|general constraints|subject to|lazy constraints)\b|\Z)",
    re.IGNORECASE | re.MULTILINE | re.DOTALL,
)
# The first lines of Gurobi, and of PuLP, Pyomo and GLPK, which put spaces round every name.
_SPACED = re.compile(r"\A(\\.*\n){0,3}\\(\* .* \*\\| LP format - for model browsing)")
_ARITHMETIC = re.compile(r"=|(?<!\S)[-+<>]")
_FORMULA = re.compile(r"[=*^]|[<>]-?[0-9.]+$")
_LETTER = re.compile(r"[^\W\d]")


class Word(NamedTuple):
    kind: str
    text: str
    line: int
    is_indented: bool = False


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
    lines = [line.partition("\\")[0] for line in text.split("\n")]
    whole = _whole_names("\n".join(lines), is_spaced=bool(_SPACED.match(text)))
    for line, content in enumerate(lines, 1):
        is_indented = content[:1].isspace()
        has_whole = whole and not whole.isdisjoint(content.split())
        for piece in content.split() if has_whole else [content]:
            if piece in whole:
                yield Word("name", piece, line, is_indented)
                continue
            for match in _WORD.finditer(piece):
                kind = match.lastgroup or ""
                yield Word(kind, match[kind], line, is_indented)


def _whole_names(text: str, is_spaced: bool) -> set[str]:
    """Names such as New-York and 2nd, which Gurobi and PuLP write though they read as formulas.

    Such a word is taken as one name if a list of integer variables has it. In a file from a writer
    that puts spaces round every name (`is_spaced`), it is also one name if a part of it never
    occurs alone.
    """
    blocks = [block for block in _LIST.findall(text) if not _ARITHMETIC.search(block)]
    listed = {piece for block in blocks for piece in block.split()}
    pieces = set(text.split()) if is_spaced else listed
    parts = {}
    for piece in pieces:
        if _LETTER.search(piece) and piece[0] not in "+-[" and piece[-1] not in ":,;":
            words = list(_WORD.finditer(piece))
            if len(words) > 1 and not _FORMULA.search(piece):
                parts[piece] = [word[0] for word in words if word.lastgroup == "name"]
    uses = Counter(name for names in parts.values() for name in names)
    return {
        piece
        for piece, names in parts.items()
        if piece in listed
        # Someone who edits the file may write 2y and 3y for a new variable y.
        or any(name not in pieces and (uses[name] == 1 or piece[0].isalpha()) for name in names)
    }
