"""One colour, marker and dash for each algorithm, the same in every figure.

The colours come from Okabe and Ito's and Paul Tol's colour-blind safe palettes. Algorithms that
share a figure also differ in marker and dash, so that a grey print loses nothing.
"""

import zlib
from collections.abc import Sequence
from itertools import cycle
from typing import Any

Dash = tuple[float, tuple[float, ...]]

_SOLID, _DASHED, _DOTTED, _DASH_DOT, _LONG = (), (4, 1.5), (1, 1.3), (5, 1.3, 1, 1.3), (8, 2)

_STYLES: dict[str, tuple[str, str, tuple[float, ...]]] = {
    "sba": ("#E69F00", "o", _SOLID),
    "lph": ("#CC79A7", "s", _DASHED),
    "vnd": ("#AA4499", "s", _DASHED),
    "fo-sba": ("#009E73", "^", _DOTTED),
    "fo-lr": ("#0072B2", "D", _DASH_DOT),
    "fo-lr-full": ("#88CCEE", "d", _LONG),
    "am": ("#777777", "<", _DASHED),
    "au": ("#117733", ">", _DOTTED),
    "amu": ("#44AA99", "p", _DASH_DOT),
    "bld": ("#332288", "v", _DASHED),
    "eb": ("#999933", "P", _DOTTED),
    "bc": ("#882255", "X", _DASH_DOT),
    "milp": ("#D55E00", "s", _DASHED),
    "exact": ("#000000", "o", _SOLID),
    "ids": ("#56B4E9", "h", _LONG),
}
# For added algorithms. The lists' lengths are coprime, so two names rarely get the same style.
_SPARE_COLOURS = ("#CC6677", "#6699CC", "#997700", "#661100", "#EE3377", "#225555", "#DDAA33")
_SPARE_MARKERS = ("8", "H", "*", "p", ">")
_SPARE_DASHES = (_LONG, _DASHED, _DOTTED, _DASH_DOT)


def colour(algorithm: str) -> str:
    return _style(algorithm)[0]


def marker(algorithm: str) -> str:
    return _style(algorithm)[1]


def dash(algorithm: str) -> Dash:
    """A Matplotlib line style."""
    return 0, _style(algorithm)[2]


def _style(algorithm: str) -> tuple[str, str, tuple[float, ...]]:
    if algorithm in _STYLES:
        return _STYLES[algorithm]
    number = zlib.crc32(algorithm.encode())
    return (
        _SPARE_COLOURS[number % len(_SPARE_COLOURS)],
        _SPARE_MARKERS[number % len(_SPARE_MARKERS)],
        _SPARE_DASHES[number % len(_SPARE_DASHES)],
    )


def line_styles(algorithms: Sequence[str]) -> dict[str, dict[str, Any]]:
    """Added algorithms take the spare styles in turn, so that no two share one."""
    spares = zip(cycle(_SPARE_COLOURS), cycle(_SPARE_MARKERS), cycle(_SPARE_DASHES))
    styles = {name: _STYLES.get(name) or next(spares) for name in algorithms}
    return {n: {"color": c, "marker": m, "linestyle": (0, d)} for n, (c, m, d) in styles.items()}
