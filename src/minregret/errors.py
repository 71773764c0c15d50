"""The errors that users meet."""

from os import PathLike


class InputError(ValueError):
    """Bad input. The message names the file and the line where they are known, and the cause."""

    def __init__(
        self, cause: str, path: str | PathLike[str] | None = None, line: int | None = None
    ) -> None:
        self.cause, self.path, self.line = cause, path, line
        place = [str(path)] if path is not None else []
        if line is not None:
            place.append(f"line {line}")
        super().__init__(f"{', '.join(place)}: {cause}" if place else cause)


class SolverError(RuntimeError):
    """A solve crashed, or a solver's answer failed our check. It is never a result."""
