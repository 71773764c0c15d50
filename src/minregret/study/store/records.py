"""What jobs write: versioned JSON with a checksum, each file naming the task that made it.

A task holds the job's settings and the fingerprint of its code. So a file itself tells whether it
is current, with or without Snakemake's metadata.
"""

import hashlib
import json
import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, ClassVar, Self

from minregret.core.files import write_atomically
from minregret.errors import InputError
from minregret.study.store.own_code import digest_of

Task = Mapping[str, Any]

ONLY_VERSION_3 = ("files_read", "measure", "amounts")


class Damaged(InputError):
    """A file of ours is not as it was written."""


@contextmanager
def reading(format: str, path: Path, line: int | None = None) -> Iterator[None]:
    """Turn any fault of the file, other than its absence, into `Damaged`."""
    try:
        yield
    except FileNotFoundError:
        raise
    except json.JSONDecodeError:
        raise Damaged("damaged: it is not whole JSON", path, line) from None
    except (KeyError, TypeError, RecursionError):
        raise Damaged(f"damaged: it is not a {format} file", path, line) from None
    except (OSError, ValueError) as error:
        raise Damaged(f"damaged: {error}", path, line) from None


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, allow_nan=False).encode()).hexdigest()


@dataclass(frozen=True, kw_only=True)
class Sealed:
    FORMAT: ClassVar[str]
    VERSION: ClassVar[int] = 1

    def sealed(self) -> dict[str, Any]:
        content = self._content()
        return content | {"checksum": digest(content)}

    def _content(self) -> dict[str, Any]:
        return {"format": self.FORMAT, "version": self.VERSION} | asdict(self)

    @classmethod
    def unsealed(cls, sealed: Mapping[str, Any]) -> Self:
        """Check and unpack what `sealed` made. Call this within `reading`."""
        content = {**sealed}
        if content["format"] != cls.FORMAT or content["version"] not in range(1, cls.VERSION + 1):
            raise ValueError(f"its format is not {cls.FORMAT}, up to version {cls.VERSION}")
        if content.pop("checksum") != digest(content):
            raise ValueError("its content does not match its checksum")
        del content["format"], content["version"]
        return cls(**content)

    def line(self, instance: str) -> str:
        """The document as one line of a JSON lines file."""
        content = {"instance": instance, "document": self.sealed()}
        return json.dumps(content, separators=(",", ":")) + "\n"

    def write(self, path: Path) -> None:
        write_atomically(path, json.dumps(self.sealed()) + "\n")

    @classmethod
    def read(cls, path: Path) -> Self:
        with reading(cls.FORMAT, path):
            return cls.unsealed(json.loads(path.read_bytes()))

    @classmethod
    def cached(cls, path: Path) -> Self | None:
        """A cache may lose any entry, so a damaged one counts as absent."""
        try:
            return cls.read(path)
        except (FileNotFoundError, Damaged):
            return None


@dataclass(frozen=True, kw_only=True)
class Document(Sealed):
    task: Task
    instance_checksum: str

    @property
    def code(self) -> str:
        """The fingerprint of all the code that made this document."""
        return self.task["code"]

    def code_today(self, code: str) -> str:
        """The `code` that this document would have if a job with this fingerprint made it now."""
        return code

    def answers(self, task: Task, instance_checksum: str) -> bool:
        """Whether this document is what that task would make of that instance."""
        return self.instance_checksum == instance_checksum and self.task == task


@dataclass(frozen=True, kw_only=True)
class Facts(Document):
    """What later steps need to know of an instance without reading its megabytes."""

    FORMAT = "minregret-facts"

    variables: int
    rows: int | None
    nodes: int | None
    stand_in: bool


@dataclass(frozen=True, kw_only=True)
class Record(Document):
    """One solve that ended, by itself or at a limit. The fields are those of `Result`.

    With a `measure`, the regrets and the bound are that measure's, and a profit is negated.
    """

    FORMAT = "minregret-record"
    VERSION = 3

    status: str
    objective: str | None
    solution: list[Any] | None
    regret: float | None
    regret_at_least: float | None
    lower_bound: float | None  # None if nothing is known of the best cost or profit
    seconds: float
    cpu_seconds: float
    peak_memory_mb: float
    counters: Mapping[str, int]
    phases: Mapping[str, Mapping[str, Any]]  # each is a `Timing`
    note: str
    versions: Mapping[str, str]
    cpu: str
    # Version 1 lacks these.
    needs: Mapping[str, float | None] | None = None
    build_seconds: float | None = None
    model_value: float | None = None
    trace: list[list[float]] | None = None
    # Only version 3 has these, and each only where it applies.
    files_read: Mapping[str, str | None] | None = None  # by an own algorithm, with their digests
    measure: str | None = None  # "relative regret", "worst cost" or "worst profit"
    amounts: list[Any] | None = None  # the columns and values of the plan's other variables

    @property
    def plan_digest(self) -> str:
        """A digest of the solution. Runs with the same digest share an entry of the certificate."""
        return digest([self.solution, self.amounts] if self.amounts else self.solution)

    @property
    def floor(self) -> float:
        return -math.inf if self.lower_bound is None else self.lower_bound

    @property
    def label(self) -> str:
        return self.task.get("label", self.task["algorithm"])

    def answers(self, task: Task, instance_checksum: str) -> bool:
        """Whether the task would give this same run.

        The task may have other limits, as long as they cover the run's `needs`.
        """
        harmless = {
            limit: self.task[limit]
            for limit, least in (self.needs or {}).items()
            if least is not None and least <= (task[limit] or math.inf)
        }
        is_longer = (task.get("time_limit") or math.inf) >= (self.task["time_limit"] or math.inf)
        if self.needs and self.status == "optimal" and is_longer and "source" not in task:
            harmless["time_limit"] = self.task["time_limit"]  # more time could prove no more
        if self.files_read is not None:
            if self.code_today(task["code"]) != self.code:
                return False
            harmless["code"] = self.task["code"]
        return super().answers({**task, **harmless}, instance_checksum)

    @property
    def code(self) -> str:
        """The fingerprint. A user's algorithm adds "+" and a digest of the files that it read."""
        read = self.files_read
        return self.task["code"] + ("" if read is None else f"+{digest(read)[:16]}")

    def code_today(self, code: str) -> str:
        if self.files_read is None or "+" in code:
            return code
        return f"{code}+{digest({name: digest_of(name) for name in self.files_read})[:16]}"

    def _content(self) -> dict[str, Any]:
        """The content in the earliest version that holds it.

        An old record is therefore written back as it was.
        """
        content = super()._content()
        unused = [name for name in ONLY_VERSION_3 if content[name] is None]
        content = {name: value for name, value in content.items() if name not in unused}
        if len(unused) == len(ONLY_VERSION_3):
            content["version"] = 2
        if self.needs is None:
            del content["needs"], content["build_seconds"], content["model_value"]
            del content["trace"]
            content["version"] = 1
        return content


@dataclass(frozen=True, kw_only=True)
class Certificate(Document):
    """Recomputed regrets of solutions of one instance."""

    FORMAT = "minregret-certificate"

    # By the digest of the plan: regret_at_least, regret, exact and cpu_seconds. A tree's
    # entry has the same for its true maximum regret, under worst_case.
    solutions: Mapping[str, Mapping[str, Any]]

    def covers(self, record: Record) -> bool:
        return record.solution is None or record.plan_digest in self.solutions
