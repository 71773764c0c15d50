"""The LP format, as CPLEX, Gurobi, GLPK, HiGHS, SCIP, PuLP, Pyomo and JuMP write it."""

import math
import re
from difflib import get_close_matches
from pathlib import Path

from minregret.errors import InputError
from minregret.inputs.files.drafts import Draft, ModelFile, total
from minregret.inputs.files.lp_words import Word, Words
from minregret.inputs.files.text import excerpt, warn

_SENSES = {f"{sense}{end}" for sense in ("min", "max") for end in ("", "imize", "imise", "imum")}
_SPELLINGS = {
    "rows": "subject to,such that,st,s.t.,st.,lazy constraints",
    "cuts": "user cuts",
    "bounds": "bounds,bound",
    "binaries": "binary,binaries,bin",
    "integers": "general,generals,gen,integer,integers,int",
    "semi-continuous": "semi-continuous,semi,semis",
    "refused": "sos,general constraints,gencons,pwlobj,pwl,multi-objectives,scenario",
    "end": "end",
}
_SECTIONS = {word: section for section, words in _SPELLINGS.items() for word in words.split(",")}
_MIRRORED = {"<": ">", ">": "<", "=": "="}
_INFINITIES = ("inf", "infinity")
_LP_SOLVE = re.compile(
    r"\A\s*(/\*|//)|^[ \t]*(min|max)[a-z]*[ \t]*:[^;:\\]*;(\s|$)", re.IGNORECASE | re.MULTILINE
)
MOST_STRAYS = 20  # how many unused integer variables are checked for being a misspelt name

Terms = list[tuple[int, float]]


def parse_lp(text: str, path: Path) -> ModelFile:
    if _LP_SOLVE.search(text):
        raise InputError(
            "this is written like lp_solve's own LP format, and only CPLEX's is read: "
            "have lp_solve write the model as an MPS file, with its option -wfmps",
            path,
        )
    return _Reader(text, path).read()


class _Reader:
    def __init__(self, text: str, path: Path) -> None:
        self._words, self._draft = Words(text, path), Draft(path)
        self._section = ""
        self._strays: list[Word] = []  # declared as integers, and used nowhere

    def read(self) -> ModelFile:
        words = self._words
        self._objective()
        while self._section != "end":
            if section := self._keyword():
                self._section = section
                words.take()
            else:
                self._statement()
        if words.now.kind != "nothing":
            raise words.fault("data is left over after End")
        self._check_strays()
        return self._draft.finished()

    def _objective(self) -> None:
        words, draft = self._words, self._draft
        if words.now.text.lower() in _SENSES:
            draft.sense = "max" if words.take().text.lower().startswith("max") else "min"
        elif not self._keyword():
            raise words.expected("Minimize or Maximize")
        if words.now.kind == "label":
            words.take()
        terms, constants = self._sum()
        draft.offset = total(*constants)
        for column, coefficient in _collected(terms).items():
            draft.cost[column] = coefficient
        if not self._keyword():
            raise words.expected("+, - or Subject To")

    def _keyword(self) -> str | None:
        """The section that begins here. A variable may have a keyword's name, such as `gen`."""
        words = self._words
        now, following = words.now, words.next
        if now.kind not in ("name", "phrase"):
            return None
        section = _section_of(now)
        if section is None or now.kind == "phrase":
            return section
        column = self._draft.columns.get(now.text)
        if column is not None and self._section in ("binaries", "integers"):
            is_listed = column in self._draft.binaries or column in self._draft.integers
            # Most writers indent the names in a list. HiGHS ends with the heading semi.
            is_above = following.is_indented or following.text == "semi" or words.last.is_indented
            is_heading = words.ends_line and not now.is_indented and is_above
            return section if is_listed or is_heading or following.kind == "nothing" else None
        if section != "rows" and not self._section and _section_of(following) == "rows":
            return None
        is_labelled = words.last.kind == "label" and (self._section or not words.begins_line)
        is_term = following.kind == "sign" and section not in ("rows", "bounds")
        if is_term or following.kind == "relation" or (is_labelled and section != "rows"):
            return None
        is_variable = column is not None or following.text.lower() == "free"
        return section if words.ends_line or not is_variable else None

    def _statement(self) -> None:
        words = self._words
        if self._section in ("rows", "cuts"):
            self._row()
        elif self._section == "bounds":
            self._bound()
        elif self._section == "refused":
            raise words.fault("the model must be linear, with one objective and no SOS")
        elif words.now.kind != "name":
            raise words.expected("a variable")
        elif self._section == "semi-continuous":
            cause = "is semi-continuous: state that with a 0-1 variable and two rows"
            raise words.fault(f"variable {excerpt(words.now.text)} {cause}")
        else:
            self._declare()

    def _declare(self) -> None:
        word, draft = self._words.take(), self._draft
        if word.text not in draft.columns:
            self._strays.append(word)
        group = draft.binaries if self._section == "binaries" else draft.integers
        group.add(draft.column(word.text))

    def _check_strays(self) -> None:
        """A misspelt name in a list of integers would leave the real variable continuous."""
        draft, strays = self._draft, self._strays[:MOST_STRAYS]
        declared = draft.binaries | draft.integers
        meant = [name for name, j in draft.columns.items() if j not in declared] if strays else []
        spellings = {name.lower(): name for name in [*_SECTIONS, *meant[:10_000]]}
        for word in strays:
            if close := get_close_matches(word.text.lower()[:100], spellings, n=1, cutoff=0.8):
                raise InputError(
                    f"{excerpt(word.text)} is in no row and has no cost: correct it if it is "
                    f"meant as {excerpt(spellings[close[0]])}, and otherwise remove it",
                    draft.path,
                    word.line,
                )
        for word in strays:
            warn(f"{excerpt(word.text)} is in no row and has no cost", draft.path, word.line)

    def _row(self) -> None:
        """Read a row: a sum and a number, with a second number where the row has two sides."""
        words, draft = self._words, self._draft
        name = words.take().text.rstrip(": \t") if words.now.kind == "label" else ""
        terms, constants = self._sum()
        relation, sides = self._relation(), [-math.inf, math.inf]
        if terms:
            _limit(sides, relation, total(self._number(), *(-each for each in constants)))
        else:
            terms, others = self._sum(is_right=True)
            others = [-each for each in others]
            _limit(sides, _MIRRORED[relation], total(*constants, *others))
            if terms and words.now.kind == "relation":
                if self._relation() != relation or relation == "=":
                    raise words.fault("the two sides of a row must both be <= or both be >=")
                _limit(sides, relation, total(self._number(), *others))
        if not (words.begins_line or words.now.kind in ("label", "nothing") or self._keyword()):
            if (words.now.text, words.next.text) == ("-", ">"):
                words.take()
            raise words.expected("a new line after the right-hand side, which is one number")
        if self._section == "rows":  # a user's cut only speeds a solver up
            for column, coefficient in _collected(terms).items():
                draft.add(len(draft.sides), column, coefficient)
            draft.sides.append((sides[0], sides[1]))
            draft.rows.append(name)

    def _sum(self, is_right: bool = False) -> tuple[Terms, list[float]]:
        """The terms with a variable, and the constants."""
        words, terms, constants, is_first = self._words, Terms(), [], True
        while is_first or words.now.kind == "sign":
            if is_right and not is_first and words.begins_line and not terms:
                break
            is_signed, sign = words.now.kind == "sign", self._sign()
            factor = self._digits()
            if factor is not None and words.now.text == "*":
                words.take()
            is_near = factor is not None and not words.begins_line
            is_due = is_near or (is_signed and factor is None)
            is_apart = is_right and factor is not None and words.begins_line and not terms
            is_name = words.now.kind == "name" and not is_apart
            if is_name and ((is_due and words.next.kind != "nothing") or not self._keyword()):
                column = self._draft.column(words.take().text)
                terms.append((column, sign * (1.0 if factor is None else factor)))
            elif factor is not None:
                constants.append(sign * factor)
            elif is_signed or is_right:
                raise words.expected("a number or a variable")
            is_first = False
        return terms, constants

    def _bound(self) -> None:
        words, draft = self._words, self._draft
        limits = []
        if words.now.kind != "name" or words.now.text.lower() in _INFINITIES:
            number = self._number()
            limits.append((_MIRRORED[self._relation()], number))
        if words.now.kind != "name":
            raise words.expected("a variable")
        column = draft.column(words.take().text)
        if not limits and words.now.text.lower() == "free":
            words.take()
            limits = [(">", -math.inf), ("<", math.inf)]
        elif not limits or words.now.kind == "relation":
            limits.append((self._relation(), self._number()))
        for relation, number in limits:
            if relation != "<":
                draft.lower[column] = number
            if relation != ">":
                draft.upper[column] = number

    def _relation(self) -> str:
        if self._words.now.kind != "relation":
            raise self._words.expected("+, -, <=, >= or =")
        return self._words.take().text.strip("=") or "="

    def _sign(self) -> float:
        sign = 1.0
        while self._words.now.kind == "sign":
            sign *= -1 if self._words.take().text == "-" else 1
        return sign

    def _digits(self) -> float | None:
        now = self._words.now
        if now.kind == "name" and now.text.lower() == "nan":
            raise self._words.expected("a number")
        is_infinite = now.text.lower() in _INFINITIES and now.text not in self._draft.columns
        return float(self._words.take().text) if now.kind == "number" or is_infinite else None

    def _number(self) -> float:
        sign, digits = self._sign(), self._digits()
        if digits is None:
            raise self._words.expected("a number")
        return sign * digits


def _collected(terms: Terms) -> dict[int, float]:
    """Each column's coefficient, added up because a sum may name a variable twice."""
    groups: dict[int, list[float]] = {}
    for column, number in terms:
        groups.setdefault(column, []).append(number)
    return {column: total(*numbers) for column, numbers in groups.items()}


def _section_of(word: Word) -> str | None:
    return _SECTIONS.get(" ".join(word.text.lower().rstrip(":").split()))


def _limit(sides: list[float], relation: str, number: float) -> None:
    if relation != "<":
        sides[0] = number
    if relation != ">":
        sides[1] = number
