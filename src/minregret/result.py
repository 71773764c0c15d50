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
    """The least limits under which a run would have done exactly the same.

    None means that only the run's own limit would do: the run reached that limit, or its algorithm
    read it.
    """

    time_limit: float | None = None
    memory_limit_mb: float | None = None


@dataclass(frozen=True)
class Cases:
    """What a solution costs, or earns, in its best scenario, the nominal one and its worst."""

    best: float
    midpoint: float
    worst: float


@dataclass(frozen=True)
class Narrowing:
    """The least regret if this variable's cost, or this driver, were known to be its midpoint."""

    variable: Any
    regret: float


@dataclass(frozen=True, eq=False)
class Evaluation:
    """A solution's score under the criterion, its regret, and the scenario that explains the score.

    The true score lies between `score_shown` and the guarantee `score`. `score_shown` is attained
    in `scenario`, where the solution has `value` and the solution `rival` has `rival_value`. The
    regret lies between `regret_at_least` and `regret`. When the criterion is regret, the two ranges
    are the same.
    """

    # None if a run under another criterion was stopped before it had computed the regret.
    regret: float | None
    regret_at_least: float | None
    regret_exact: bool
    objective: str | None  # "induced" or "worst-case" for a tree, None for a 0-1 program
    scenario: "Floats"  # one cost or profit for each variable
    value: float
    rival: list[Any] | None  # in the form of `Result.solution`. Minmax has none
    rival_value: float | None
    score: float
    score_shown: float
    score_exact: bool
    criterion: str = "regret"
    cases: Cases | None = None
    values: Mapping[str, Any] = field(default_factory=dict)  # of the variables that are not 0-1
    details: Mapping[str, Any] = field(default_factory=dict)  # the scenario's "name" or "drivers"


@dataclass(frozen=True, eq=False)
class Result:
    """`x`, `solution` and `evaluation` are None when no solution was found."""

    status: Status
    algorithm: str
    objective: str | None  # as in `Evaluation`
    lower_bound: float = 0  # on the regret, proven for the whole problem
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
    proof: Coverage | None = None  # what the proof file shows, or None if none was asked for
    left_out: list[str] = field(default_factory=list)  # the nodes that a tree does not span
    criterion: str = "regret"
    other_bound: float | None = None  # holds `score_bound` under a criterion other than regret
    plans: "tuple[Result, ...]" = ()  # the best ones in order, if several were asked for
    narrowing: tuple[Narrowing, ...] = ()  # the most useful knowledge first, if it was asked for
    narrowing_complete: bool | None = None  # False if a limit has left costs untried

    @property
    def score(self) -> float | None:
        """What the solution guarantees: a regret, a relative regret, a cost or a profit."""
        return None if self.evaluation is None else self.evaluation.score

    @property
    def score_bound(self) -> float | None:
        """A bound that no solution's score can beat.

        It is None under minmax if no bound on the cost or profit is known yet.
        """
        return self.lower_bound if self.criterion == "regret" else self.other_bound

    @property
    def nominal(self) -> float | None:
        """What the solution costs or earns in the nominal scenario."""
        return self.evaluation.cases.midpoint if self.evaluation and self.evaluation.cases else None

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
        """The distance between `score` and `score_bound`, relative to the larger absolute value.

        It is 0 when the solution is proven optimal.
        """
        if self.score is None or self.score_bound is None:
            return None
        size = max(abs(self.score), abs(self.score_bound))
        return abs(self.score - self.score_bound) / size if size else 0.0
