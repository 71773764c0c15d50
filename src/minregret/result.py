"""What `solve` and `evaluate` return. Numbers have the units and sense of the user's costs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from minregret.core.arrays import Floats, Indices


class Status(StrEnum):
    OPTIMAL = "optimal"  # proven
    FEASIBLE = "feasible"  # the algorithm ended without a proof
    GAP_LIMIT = "gap_limit"  # the bounds are as close as was asked for
    TIME_LIMIT = "time_limit"
    MEMORY_LIMIT = "memory_limit"
    INTERRUPTED = "interrupted"
    INFEASIBLE = "infeasible"  # the whole problem has no solution


class Coverage(StrEnum):
    """What the proof of a solve shows."""

    BOUNDS = "bounds"  # the result's regret and lower bound, or that it is infeasible
    RELAXED = "relaxed"  # the same, but the program is so large that they are only a relaxation's
    REGRET = "regret"  # a tree's regret, and not the lower bound
    NOTHING = "nothing"  # the solve was stopped too soon, and wrote no file


@dataclass(frozen=True)
class Timing:
    seconds: float
    cpu_seconds: float
    build_seconds: float | None = None  # the part that went into building models, if it is known


@dataclass(frozen=True)
class Needs:
    """The least limits under which a run would have been the same run.

    None stands for the very limit that it had: it met that one, or its algorithm read it.
    """

    time_limit: float | None = None
    memory_limit_mb: float | None = None


@dataclass(frozen=True)
class Cases:
    """What a solution costs, or earns, with all intervals at their best, midpoint and worst."""

    best: float
    midpoint: float
    worst: float


@dataclass(frozen=True, eq=False)
class Evaluation:
    """A solution's regret, and the scenario that explains it.

    The regret lies between `regret_at_least` and `regret`. The first is attained: in `scenario`
    the solution has `value` and the solution `rival` has `rival_value`.
    """

    regret: float
    regret_at_least: float
    regret_exact: bool
    objective: str | None  # "induced" or "worst-case" for a tree, None for a 0-1 program
    scenario: "Floats"  # one cost or profit for each variable
    value: float
    rival: list[Any]  # in the form of `Result.solution`
    rival_value: float
    cases: Cases | None = None
    values: Mapping[str, Any] = field(default_factory=dict)  # of the variables that are not 0-1


@dataclass(frozen=True, eq=False)
class Result:
    """`x`, `solution` and `evaluation` are None when no solution was found."""

    status: Status
    algorithm: str
    objective: str | None  # as in `Evaluation`
    lower_bound: float = 0  # proven for the whole problem
    seconds: float = 0.0
    cpu_seconds: float = 0.0
    peak_memory_mb: float = 0.0
    x: "Indices | list[Indices] | None" = None
    solution: list[Any] | None = None
    evaluation: Evaluation | None = None
    counters: Mapping[str, int] = field(default_factory=dict)
    phases: Mapping[str, Timing] = field(default_factory=dict)
    note: str = ""  # why the run stopped, where the status does not say it all
    needs: Needs = field(default_factory=Needs)
    build_seconds: float = 0.0  # the part of `seconds` that went into building models
    model_value: float | None = None  # LPH: its model's bound on the solution's regret
    trace: tuple[tuple[float, float], ...] = ()  # each better solution's time and regret
    proof: Coverage | None = None  # None unless one was asked for
    left_out: list[str] = field(default_factory=list)  # the nodes that a tree does not span

    @property
    def regret(self) -> float | None:
        """A proven upper bound on the solution's regret, equal to it when `regret_exact`."""
        return None if self.evaluation is None else self.evaluation.regret

    @property
    def values(self) -> Mapping[str, Any]:
        """The variables beyond `x`, by name."""
        return {} if self.evaluation is None else self.evaluation.values

    @property
    def regret_exact(self) -> bool:
        return self.evaluation is not None and self.evaluation.regret_exact

    @property
    def gap(self) -> float | None:
        """(regret - lower_bound) / regret: 0 with a proof of optimality, 1 without any bound."""
        if self.regret is None:
            return None
        return (self.regret - self.lower_bound) / self.regret if self.regret else 0.0
