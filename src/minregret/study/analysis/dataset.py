"""Everything that tables, statistics, figures and the report are made from."""

import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from minregret.core.files import write_atomically
from minregret.errors import InputError
from minregret.result import Status
from minregret.study.store.losses import REGRET, turned
from minregret.study.store.provenance import Provenance

FORMAT = "minregret-dataset"
VERSION = 4

MISSING = "missing"


@dataclass(frozen=True, kw_only=True)
class Run:
    """One planned run of one algorithm on one instance: a row of runs.csv.

    Its regrets and bounds are losses: under another criterion they are those of its `measure`.
    """

    family: str  # orlib, shunji, random, layered, a public wu-* family, or a user's own
    instance: str
    algorithm: str
    status: str  # a `Status`, or MISSING for a run that has not finished
    regret: float | None = None  # a proven upper bound; None without a solution
    lower_bound: float | None = None  # on the optimum, proven by this run
    seconds: float | None = None

    regret_at_least: float | None = None  # a proven lower bound on this solution's regret
    certified: bool = False  # certify recomputed the regret and proved it exactly
    objective: str | None = None  # "induced" or "worst-case" for a tree
    worst_case: float | None = None  # a proven upper bound on a tree's true maximum regret
    worst_case_at_least: float | None = None  # and a lower one
    worst_case_certified: bool = False  # the two are equal
    cpu_seconds: float | None = None
    certify_cpu_seconds: float | None = None
    peak_memory_mb: float | None = None
    time_limit: float
    cuts: int | None = None  # rows (4.1), the starting ones included
    kept: int | None = None  # variables that fix-and-optimize left free
    freed: int | None = None  # of those, AM's variables, freed because nothing feasible was left
    preprocess_seconds: float | None = None  # fix-and-optimize's first step
    solve_seconds: float | None = None  # and its second

    kind: str  # a key of the registry's KINDS
    b: float | None = None
    set: int | None = None  # OR-Library's set 4, 5 or 6
    density: float | None = None  # Shunji and random
    nodes: int | None = None
    layers: int | None = None
    rows: int | None = None  # constraints of a program; None until the instance exists
    variables: int | None = None  # columns or arcs; None until the instance exists
    stand_in: bool = False  # generated in place of an OR-Library file
    reduced: bool = False  # not of a size that the thesis uses
    checksum: str | None = None
    cpu: str | None = None  # the processor that the run used

    # Version 1 lacks these.
    build_seconds: float | None = None  # the part of `seconds` that went into building models
    model_value: float | None = None  # LPH: its model's bound on the solution's regret
    seed: int = 0  # from 1 for an entry of `own_algorithms`
    settings: str = ""  # those that the run read, as JSON
    variant: str = ""  # the values that distinguish it within its sweep of settings
    source: str = ""  # the `baselines` that it comes from
    baseline_regret: float | None = None  # the least certified regret in the `baselines`
    group: str | None = None  # of a public instance
    published_regret: float | None = None
    published_lower_bound: float | None = None
    counters: Mapping[str, float] = field(default_factory=dict, hash=False)  # any further ones
    trace: list[list[float]] = field(default_factory=list, hash=False)  # seconds and regret
    variation: str = ""  # the entry of `variations` that it belongs to. Version 2 lacks it

    # Version 3 lacks these.
    carried_over: bool = False  # by a replay, from earlier code
    time_ratio: float | None = None  # today's time over that code's, in the replay's sample
    old_times: bool = False  # its times do not stand for today's code
    preprocess_build_seconds: float | None = None  # the first step's part of `build_seconds`
    baseline_bound: float | None = None  # the greatest lower bound of any run of the `baselines`
    measure: str = REGRET  # or "relative regret", "worst cost" or "worst profit"

    @property
    def floor(self) -> float:
        """The lower bound that this run proved on every solution's loss, or -inf without one."""
        return -math.inf if self.lower_bound is None else self.lower_bound

    @property
    def score(self) -> float | None:
        return turned(self.regret, self.measure)

    @property
    def score_bound(self) -> float | None:
        return turned(self.lower_bound, self.measure)

    @property
    def is_finished(self) -> bool:
        return self.status != MISSING

    @property
    def is_proven(self) -> bool:
        return self.status == Status.OPTIMAL

    @property
    def full_title(self) -> str:
        return self.title + f", seed {self.seed}" * bool(self.seed)

    @property
    def title(self) -> str:
        """The algorithm's name with its variant, which all seeds of the run share."""
        return self.algorithm + f" ({self.variant})" * bool(self.variant)


def best_bound(runs: Iterable[Run]) -> float | None:
    """The greatest of the runs' lower bounds, or None if no run has one."""
    return max(runs, key=lambda run: run.floor).lower_bound


@dataclass(frozen=True)
class Dataset:
    config: Mapping[str, Any]  # the config file, with the chosen scale's keys at the top level
    provenance: Provenance
    runs: tuple[Run, ...]  # every planned run, finished or not
    varied: tuple[Run, ...] = ()  # those of the variations, which enter no other table

    @classmethod
    def of(
        cls, config: Mapping[str, Any], provenance: Provenance, runs: Iterable[Run]
    ) -> "Dataset":
        every = list(runs)
        own, varied = (tuple(r for r in every if bool(r.variation) == it) for it in (False, True))
        return cls(config, provenance, own, varied)


def write_dataset(path: Path, dataset: Dataset) -> None:
    document = {"format": FORMAT, "version": VERSION} | asdict(dataset)
    write_atomically(path, json.dumps(document, allow_nan=False) + "\n")


def read_dataset(path: Path) -> Dataset:
    try:
        document = json.loads(path.read_bytes())
        if document["format"] != FORMAT or document["version"] not in range(1, VERSION + 1):
            raise ValueError(f"its format is not {FORMAT}, up to version {VERSION}")
        runs = (Run(**run) for run in (*document["runs"], *document.get("varied", ())))
        return Dataset.of(document["config"], Provenance(**document["provenance"]), runs)
    except (OSError, ValueError, KeyError, TypeError) as error:
        detail = "it is not a dataset" if isinstance(error, KeyError | TypeError) else error
        cause = f"cannot read the collected runs ({detail}): delete it, and run Snakemake again"
        raise InputError(cause, path) from None


def read_runs(paths: Iterable[Path], config: Mapping[str, Any]) -> Dataset:
    """The runs of several datasets, under settings that may have changed since they were made."""
    runs = (run for each in map(read_dataset, paths) for run in (*each.runs, *each.varied))
    return Dataset.of(config, Provenance("unknown", {}, ""), runs)
