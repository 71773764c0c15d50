"""The MPS format, free or in fixed columns."""

import math
import re
from collections.abc import Callable
from pathlib import Path

from minregret.errors import InputError
from minregret.inputs.files.drafts import Draft, ModelFile, total
from minregret.inputs.files.text import excerpt, last_line, warn

_NUMBER = re.compile(
    r"[-+]?(([0-9]+\.?[0-9]*|\.[0-9]+)([ed][-+]?[0-9]+)?|inf(inity)?)", re.IGNORECASE
)
_PULP_SENSE = re.compile(r"^\*SENSE: ?(Max|Min)", re.IGNORECASE | re.MULTILINE)
_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
_WITH_ARGUMENT = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "QCMATRIX", "QSECTION", "CSECTION")
_QUADRATIC = ("QUADOBJ", "QMATRIX", "QCMATRIX", "QSECTION", "CSECTION")
_NOT_LINEAR = (*_QUADRATIC, "SOS", "SETS", "INDICATORS", "GENCONS", "PWLOBJ", "SCENARIOS")
_ROWS = ("ROWS", "LAZYCONS", "DELAYEDROWS", "USERCUTS")
_PLAIN = (*_ROWS, "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_BOUNDS = ("FR", "MI", "PL", "BV", "UP", "LO", "FX", "LI", "UI")
_WITHOUT_VALUE = {
    "FR": (-math.inf, math.inf),
    "MI": (-math.inf, None),
    "PL": (None, math.inf),
    "BV": (None, None),
}


def parse_mps(text: str, path: Path) -> ModelFile:
    """Read the text as free MPS, and if that fails in fixed and then in widened columns.

    Only those two layouts allow spaces in names.
    """
    errors = []
    for split in (str.split, _fixed_fields, _wide_fields):
        try:
            return _Reader(path).read(text, split)
        except InputError as error:
            errors.append(error)
    raise errors[0]


def _wide_fields(entry: str) -> list[str]:
    """CPLEX widens the fields for long names, and keeps two spaces between them."""
    return [*entry[:4].split(), *re.split(r"\s{2,}", entry[4:].strip())]


def _fixed_fields(entry: str) -> list[str]:
    fields = [entry[start:end].strip() for start, end in _FIELDS]
    if "".join("".join(fields).split()) != "".join(entry.split()):
        raise InputError("text lies between the fields")
    return [field for field in fields if field]


class _Reader:
    def __init__(self, path: Path) -> None:
        self._draft, self._line, self._section = Draft(path), 0, ""
        self._kinds: dict[str, str] = {}  # of every row
        self._rows: dict[str, int] = {}  # the constraints
        self._objective: str | None = None
        self._is_integer = False
        # For each section and each of its vectors, the rows or the columns that it has values for.
        self._vectors: dict[str, dict[str, set[str]]] = {"RHS": {}, "RANGES": {}, "BOUNDS": {}}
        self._sides: dict[str, dict[str, float]] = {"RHS": {}, "RANGES": {}}
        self._entries: dict[int, set[str]] = {}

    def read(self, text: str, split: Callable[[str], list[str]]) -> ModelFile:
        if stated := _PULP_SENSE.search(text):
            self._draft.sense = "max" if stated[1].lower() == "max" else "min"
        ignored = []
        for line, entry in enumerate(text.split("\n"), 1):
            entry, self._line = self._without_comment(entry), line
            if not (words := entry.split()):
                continue
            if self._section == "ENDATA":
                self._check_ignorable(words)
                ignored.append(line)
            elif self._is_heading(words, entry):
                self._section = words[0].upper()
                if len(words) > 1 and self._section.startswith("OBJ"):
                    self._take([" ".join(words[1:])])
            else:
                self._take(split(entry))
        if self._section != "ENDATA":
            self._line = last_line(text)
            raise self._fault(
                "the file ends without ENDATA: it is truncated, or not in the MPS format"
            )
        stated_model = self._finished()
        if ignored:
            warn("ignored the text after ENDATA", self._draft.path, ignored[0])
        return stated_model

    def _without_comment(self, entry: str) -> str:
        """A comment begins with * in column 1, or with $. But *RHS* and $total can be names."""
        if "*" in entry:
            first, *rest = entry.split()
            is_data = bool(rest) and len(rest) % 2 == 0 and rest[0] in self._kinds
            if entry[0] == "*" or (not first.strip("*") and not is_data):
                return ""
        if "$" not in entry:
            return entry
        # The field in which a new name may stand.
        new_name = 1 if self._section in (*_ROWS, "BOUNDS") else 0
        for place, word in enumerate(re.finditer(r"\S+", entry)):
            is_known = word[0] in self._kinds or word[0] in self._draft.columns
            is_name = is_known or (place == new_name and word[0] != "$" and entry[0] != "$")
            if word[0].startswith("$") and not is_name:
                return entry[: word.start()]
        return entry

    def _check_ignorable(self, words: list[str]) -> None:
        """Branching priorities may follow ENDATA, but nothing that would change the model."""
        first = words[0].upper()
        is_heading = first in _PLAIN + _NOT_LINEAR + _WITH_ARGUMENT and len(words) < 3
        is_entry = len(words) > 2 and words[1] in self._kinds and _NUMBER.fullmatch(words[2])
        is_bound = first in _BOUNDS and any(word in self._draft.columns for word in words[1:3])
        if (is_heading and first != "ENDATA") or is_entry or is_bound:
            raise self._fault("a part of a model is left over after ENDATA")

    def _is_heading(self, words: list[str], entry: str) -> bool:
        word = words[0].upper()
        if word in _WITH_ARGUMENT and (not self._kinds or words[0] == word == entry[: len(word)]):
            return self._section != "COLUMNS" or len(words) < 3
        return len(words) == 1 and word in _PLAIN + _NOT_LINEAR

    def _take(self, words: list[str]) -> None:
        section = self._section
        if section == "COLUMNS":
            self._column(words)
        elif section in _ROWS:
            self._row(words)
        elif section in self._sides:
            self._side(words)
        elif section == "BOUNDS":
            self._bound(words)
        elif section == "OBJNAME":
            self._objective = " ".join(words)
        elif section in ("OBJSENSE", "OBJSENS"):
            if not re.fullmatch(r"(min|max)(imi[sz]e)?", sense := " ".join(words), re.IGNORECASE):
                raise self._fault(f"OBJSENSE must be MIN or MAX, not {excerpt(sense)}")
            self._draft.sense = "max" if sense.lower().startswith("max") else "min"
        elif section in _NOT_LINEAR:
            raise self._fault(f"the model must be linear, and has the section {section}")
        else:
            raise self._fault(f"expected a section such as ROWS, not {excerpt(words[0])}")

    def _row(self, words: list[str]) -> None:
        if len(words) != 2 or words[0].upper() not in ("N", "L", "G", "E"):
            cause = "Gurobi's several objectives are not read" if len(words) == 6 else "expected"
            raise self._fault(f"{cause}: N, L, G or E, and a name, not {excerpt(' '.join(words))}")
        kind, name = words[0].upper(), words[1]
        if name in self._kinds:
            raise self._fault(f"row {excerpt(name)} is defined twice")
        self._kinds[name] = kind
        if kind == "N":
            self._objective = self._objective or name
        elif self._section != "USERCUTS":  # a user's cut only speeds a solver up
            self._rows[name] = len(self._rows)

    def _column(self, words: list[str]) -> None:
        draft = self._draft
        if len(words) > 2 and "'MARKER'" in map(str.upper, words):
            if words[-1].upper() not in ("'INTORG'", "'INTEND'"):
                raise self._fault(f"the model must be linear, and has the marker {words[-1][:20]}")
            self._is_integer = words[-1].upper() == "'INTORG'"
            return
        column = draft.column(words[0])
        if self._is_integer:
            draft.integers.add(column)
        seen = self._entries.setdefault(column, set())
        for row, coefficient in self._pairs(words[1:]):
            if row in seen:
                raise self._fault(f"{excerpt(words[0])} has two coefficients in {excerpt(row)}")
            seen.add(row)
            if row in self._rows:
                draft.add(self._rows[row], column, coefficient)
            elif row == self._objective:
                draft.cost[column] = coefficient

    def _side(self, words: list[str]) -> None:
        is_named = len(words) % 2 == 1 or words[0] not in self._kinds
        pairs, sides = self._pairs(words[is_named:]), self._sides[self._section]
        for row, value in pairs:
            if (
                self._is_first_vector(words[0] * is_named, row)
                and sides.setdefault(row, value) != value
            ):
                raise self._fault(f"row {excerpt(row)} has two values in {self._section}")

    def _bound(self, words: list[str]) -> None:
        kind, draft, fields = words[0].upper(), self._draft, words[1:]
        if kind in ("SC", "SI"):
            raise self._fault("a variable is semi-continuous: state that with a 0-1 variable")
        if kind not in _BOUNDS or not 0 < len(fields) < 4:
            raise self._fault(
                f"expected a bound such as 'UP BND x 1', not {excerpt(' '.join(words))}"
            )
        is_spare = len(fields) == 3 or (len(fields) == 2 and fields[1] not in draft.columns)
        if kind in _WITHOUT_VALUE:
            lower, upper = _WITHOUT_VALUE[kind]
            fields = fields[:-1] if is_spare and _NUMBER.fullmatch(fields[-1]) else fields
        else:
            value = self._number(fields.pop())
            lower, upper = (None if kind[0] == other else value for other in "UL")
        if not fields or fields[-1] not in draft.columns or len(fields) > 2:
            raise self._fault(f"the bound {excerpt(' '.join(words))} names no variable of COLUMNS")
        if self._is_first_vector(" ".join(fields[:-1]), fields[-1]):
            column = draft.columns[fields[-1]]
            for bounds, bound in ((draft.lower, lower), (draft.upper, upper)):
                if bound is not None and bounds.setdefault(column, bound) != bound:
                    raise self._fault(f"{excerpt(fields[-1])} has two bounds on one side")
            if kind in ("BV", "LI", "UI"):
                (draft.binaries if kind == "BV" else draft.integers).add(column)

    def _is_first_vector(self, name: str, target: str) -> bool:
        """Whether `name` is the first vector of its section. Solvers ignore a file's later ones."""
        vectors = self._vectors[self._section]
        if name:
            vectors.setdefault(name, set()).add(target)
        return not name or name == next(iter(vectors))

    def _check_vectors(self, section: str) -> None:
        """Warn of the vectors that were skipped, or refuse one that shares nothing with the first.

        Such a vector may be the rest of the first, under a misspelt name.
        """
        (first, targets), *others = self._vectors[section].items()
        for name, own in others:
            if targets.isdisjoint(own):
                raise InputError(
                    f"{section} has the vectors {excerpt(first)} and {excerpt(name)}, which may be "
                    "two cases or two parts of one: give them one name, or remove one of them",
                    self._draft.path,
                )
        skipped = excerpt(", ".join(name for name, _ in others))
        warn(f"read the {section} vector {excerpt(first)}, and not {skipped}", self._draft.path)

    def _pairs(self, words: list[str]) -> list[tuple[str, float]]:
        if len(words) % 2 or not words:
            raise self._fault(f"a coefficient is missing after {excerpt(' '.join(words[-1:]))}")
        for row in words[::2]:
            if row not in self._kinds:
                raise self._fault(f"row {excerpt(row)} is not defined")
        return list(zip(words[::2], map(self._number, words[1::2]), strict=True))

    def _number(self, word: str) -> float:
        if not _NUMBER.fullmatch(word):
            raise self._fault(f"expected a number, with a decimal point, not {excerpt(word)}")
        return float(word.lower().replace("d", "e"))

    def _finished(self) -> ModelFile:
        draft, sides, ranges = self._draft, self._sides["RHS"], self._sides["RANGES"]
        if self._objective is not None and self._kinds.get(self._objective) != "N":
            raise InputError(
                f"OBJNAME {excerpt(self._objective)} names no row of type N", draft.path
            )
        draft.offset = 0.0 - sides.get(self._objective or "", 0.0)
        draft.rows = list(self._rows)
        for row in self._rows:
            kind, side = self._kinds[row], sides.get(row, 0.0)
            span = ranges.get(row, 0.0 if kind == "E" else math.inf)
            is_below = kind == "L" or (kind == "E" and span < 0)
            far = total(
                math.copysign(span, -1 if is_below else 1), side if abs(span) < math.inf else 0
            )
            draft.sides.append((far, side) if is_below else (side, far))
        # By the format's conventions, an integer without bounds is binary,
        # and an upper bound below zero frees the lower.
        draft.binaries |= draft.integers - {*draft.lower, *draft.upper}
        for column, upper in draft.upper.items():
            if upper < 0:
                draft.lower.setdefault(column, -math.inf)
        for section, vectors in self._vectors.items():
            if len(vectors) > 1:
                self._check_vectors(section)
        return draft.finished()

    def _fault(self, cause: str) -> InputError:
        return InputError(cause, self._draft.path, self._line)
