r"""A table as LaTeX. The file compiles alone, and also works through \input in a paper."""

import re
import unicodedata
from collections.abc import Iterable

from minregret.study.tables.model import Cell, Table

_SPECIAL = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{character: f"${character}$" for character in "<>|"},
    **{character: f"{{{character}}}" for character in "[]*`"},  # inert after \\ and in ligatures
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"$\sim$",
    '"': "''",
    "±": r"$\pm$",
    "−": "$-$",
    "—": "---",
    "†": r"$\dagger$",
    "§": r"\S{}",
    "‡": r"$\ddagger$",
    "ß": r"\ss{}",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030c\u0327", "`'^~\"vc", strict=True))
_SYMBOLS = re.compile(r"(\bt_[pst]\b|\|[ANS]'?\|(?:/\|[AS]\|)?)")

# After \begin{document}, LaTeX gives every preamble command the same meaning.
_OPENING = r"""% Compile this file alone, or \input it with the packages booktabs and graphicx.
\ifx\usepackage\documentclass
  \def\minregretend{}
\else
  \documentclass{article}
  \usepackage[a4paper,margin=15mm]{geometry}
  \usepackage{booktabs,graphicx}
  \pagestyle{empty}
  \def\minregretend{\end{document}}
  \begin{document}
\fi"""
ROWS_PER_PAGE = 36


def to_latex(table: Table) -> str:
    starts = range(0, len(table.rows) or 1, ROWS_PER_PAGE)
    pages = [_page(table, start) for start in starts]
    return "\n".join([_OPENING, "\n\\clearpage\n".join(pages), r"\minregretend", ""])


def _page(table: Table, start: int) -> str:
    rows, title = table.rows[start : start + ROWS_PER_PAGE], escape(table.full_title)
    body = [_line([*map(escape, row.marked_labels), *map(_cell, row.cells)]) for row in rows]
    is_numbered = table.is_float and not start
    lines = [
        r"\begin{table}[htbp]",
        r"\centering",
        rf"\caption{{{title}.}}\label{{tab:{table.name}}}\medskip"
        if is_numbered
        else rf"\textbf{{{title}}}\par\medskip",
        r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        rf"\begin{{tabular}}{{{'l' * len(table.stub)}{'r' * len(table.columns)}}}",
        r"\toprule",
        *_spanning_headings(table),
        _line(map(_with_symbols, [*table.stub, *(column.label for column in table.columns)])),
        r"\midrule",
        *body,
        r"\bottomrule",
        r"\end{tabular}}\par\medskip",
        r"\begin{minipage}{\linewidth}\footnotesize\raggedright",
        *(rf"{_with_symbols(note)}\par" for note in table.footnotes),
        r"\end{minipage}",
        r"\end{table}",
    ]
    return "\n".join(lines)


def _cell(cell: Cell) -> str:
    return rf"\textbf{{\boldmath {escape(str(cell))}}}" if cell.is_best else escape(str(cell))


def escape(text: str) -> str:
    pieces = unicodedata.normalize("NFC", " ".join(text.split())).split("--")
    return "-{}-{}".join("".join(map(_character, piece)) for piece in pieces)  # no dash ligatures


def _character(character: str) -> str:
    if character in _SPECIAL:
        return _SPECIAL[character]
    if " " <= character <= "~":
        return character
    base, *accents = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return f"\\{_ACCENTS[accents[0]]}{{{base}}}"
    return f"(U+{ord(character):04X})"  # pdflatex has no glyph for it


def _with_symbols(text: str) -> str:
    """Set the thesis's symbols, such as |S'| and t_p, as mathematics."""
    parts = _SYMBOLS.split(text)
    for index, part in enumerate(parts):
        before, after = " " * part.startswith(" "), " " * part.endswith(" ")
        parts[index] = f"${part}$" if index % 2 else before + escape(part) + after
    return "".join(parts)


def _line(texts: Iterable[str]) -> str:
    return " & ".join(texts) + r" \\"


def _spanning_headings(table: Table) -> list[str]:
    if not table.groups:
        return []
    headings, rules, start = [""] * len(table.stub), [], len(table.stub) + 1
    for name, width in table.groups:
        headings.append(rf"\multicolumn{{{width}}}{{c}}{{{escape(name)}}}")
        rules.append(rf"\cmidrule(lr){{{start}-{start + width - 1}}}")
        start += width
    return [_line(headings), "".join(rules)]
