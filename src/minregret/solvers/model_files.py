"""MPS and LP files, through HiGHS's reader.

SCIP's reader takes "1,5" for 1 and "a + a" for a without a word. HiGHS's reports what it drops,
so every warning of its that is not known to be harmless is an error here.
"""

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

import highspy
import numpy as np
from scipy import sparse

from minregret.errors import InputError
from minregret.solvers.model import LinearModel

_HARMLESS = re.compile(r"coefficients are summed|has inconsistent bounds")
_NOT_LINEAR = re.compile(
    r"quadratic|SOS (constraints are )?not|(indicators|gencons) section|indicator constraint",
    re.IGNORECASE,
)
_NOT_LINEAR_PART = re.compile(
    r"^(Q(C?MATRIX|SECTION|UADOBJ)|SOS|INDICATORS|GENCONS)\b|^(?!\*)[^\\\n]*\s\[", re.MULTILINE
)


@dataclass(frozen=True)
class ModelFile:
    model: LinearModel  # its costs are as the file states them, also where it maximises
    names: tuple[str, ...]
    maximise: bool


def parse_model(text: str, format: str, path: Path) -> ModelFile:
    """Read `text` as "mps" or "lp". `path` is for messages."""
    highs = highspy.Highs()
    highs.setOptionValue("log_to_console", False)
    highs.setOptionValue("small_matrix_value", 1e-12)
    log: list[str] = []
    highs.cbLogging.subscribe(lambda event: log.append(_message(event)))
    # HiGHS goes by the extension and knows no encoding but UTF-8, so it reads a copy.
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, f"model.{format}")
        copy.write_text(text + "\n", encoding="utf-8", errors="replace")
        try:
            status = highs.readModel(str(copy))
        except UnicodeDecodeError as error:  # HiGHS cut a name inside a letter, in a complaint
            status = highspy.HighsStatus.kError
            log.append(error.object.decode(errors="replace"))
    for entry in log:
        if entry.startswith(("ERROR", "WARNING")) and not _HARMLESS.search(entry):
            raise _complaint(entry.replace(str(copy), "the file"), text, path)
    if status == highspy.HighsStatus.kError:
        raise InputError(f"this is not a valid {format.upper()} file", path)
    if highs.getHessianNumNz():
        cause = "the objective is quadratic: the model must be linear"
        raise InputError(cause, path, _non_linear_line(text))
    return _convert(highs.getLp(), text, path)


def lines_naming(text: str, *names: str) -> list[int]:
    """The lines, comments aside, that hold each of `names` as a word."""
    words = [re.compile(rf"(?<![^\s+\-:<=>]){re.escape(name)}(?![^\s+\-:<=>])") for name in names]
    return [
        number
        for number, line in enumerate(text.split("\n"), 1)
        if not line.startswith("*") and all(word.search(line.split("\\")[0]) for word in words)
    ]


def _message(event: "highspy.HighsCallbackEvent") -> str:
    return str(event.message).strip()


def _complaint(entry: str, text: str, path: Path) -> InputError:
    cause = " ".join(entry.split("\n")[0].split(":", 1)[-1].split())[:200]
    line = _line_meant(entry, cause, text)
    if _NOT_LINEAR.search(cause):
        return InputError(f"the model must be linear ({cause})", path, line)
    if entry.startswith("WARNING"):
        cause = f"the model cannot be read as it is written (HiGHS: {cause})"
    return InputError(cause, path, line)


def _line_meant(entry: str, cause: str, text: str) -> int | None:
    """HiGHS gives the line in an LP file. For MPS it only quotes names and values."""
    if place := re.search(r"--> the file:(\d+)", entry):
        return int(place[1])
    if _NOT_LINEAR.search(cause):
        return _non_linear_line(text)
    quoted = [first or second for first, second in re.findall(r'"(.+?)"|\((\S+)\)', cause)]
    lines = lines_naming(text, *" ".join(quoted).split()) if quoted else []
    return lines[-1] if len(lines) == 1 or (lines and "duplicate" in cause) else None


def _non_linear_line(text: str) -> int | None:
    part = _NOT_LINEAR_PART.search(text)
    return text.count("\n", 0, part.end()) + 1 if part else None


def _convert(lp: "highspy.HighsLp", text: str, path: Path) -> ModelFile:
    if lp.num_col_ == 0:
        raise InputError("the model has no variables", path)
    entries = lp.a_matrix_
    by_column = entries.format_ == highspy.MatrixFormat.kColwise
    matrix = (sparse.csc_array if by_column else sparse.csr_array)(
        (entries.value_, entries.index_, entries.start_), shape=(lp.num_row_, lp.num_col_)
    )
    types = lp.integrality_ or [highspy.HighsVarType.kContinuous] * lp.num_col_
    semi = (highspy.HighsVarType.kSemiContinuous, highspy.HighsVarType.kSemiInteger)
    for name, kind in zip(lp.col_names_, types, strict=True):
        if kind in semi:
            line = max(lines_naming(text, name), default=None)
            cause = f"variable {name!r} is semi-continuous: every variable must be binary"
            raise InputError(cause, path, line)
    model = LinearModel(
        cost=np.array(lp.col_cost_),
        offset=lp.offset_,
        matrix=sparse.csr_array(matrix),
        row_lower=np.array(lp.row_lower_),
        row_upper=np.array(lp.row_upper_),
        lower=np.array(lp.col_lower_),
        upper=np.array(lp.col_upper_),
        integer=np.array([kind == highspy.HighsVarType.kInteger for kind in types]),
    )
    return ModelFile(model, tuple(lp.col_names_), lp.sense_ == highspy.ObjSense.kMaximize)
