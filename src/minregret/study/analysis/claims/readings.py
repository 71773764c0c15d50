"""The same records read in other ways, and the runs of the config's variations."""

import math
from dataclasses import replace

from minregret.result import Status
from minregret.study.analysis.dataset import Dataset, Run
from minregret.study.design.variations import varied_config


def other_readings(dataset: Dataset) -> dict[str, Dataset]:
    """The dataset under each other reading, by the reading's name.

    A reading uses the other ranking of ties, or scores LPH by its model's value, or does both.
    """
    name, with_other_ties = other_ties(dataset)
    readings = {name: with_other_ties}
    if has_lph_values(dataset):
        readings["LPH's model value"] = with_lph_values(dataset)
        readings[f"{name} and LPH's model value"] = with_lph_values(readings[name])
    return readings


def other_ties(dataset: Dataset) -> tuple[str, Dataset]:
    by_time = dataset.config["rank_ties"] == "time"
    name, ties = ("ties sharing a rank", "mean") if by_time else ("ties ranked by time", "time")
    return name, replace(dataset, config={**dataset.config, "rank_ties": ties})


def has_lph_values(dataset: Dataset) -> bool:
    return any(run.algorithm == "lph" and run.model_value is not None for run in dataset.runs)


def with_lph_values(dataset: Dataset) -> Dataset:
    """The dataset with LPH's model value in place of its regret. A stopped run has no value.

    The best known Z changes with those values.
    """

    def scored(run: Run) -> Run:
        if run.algorithm != "lph":
            return run
        if run.model_value is None:
            return replace(run, regret=None, regret_at_least=None, certified=False)
        value = round(run.model_value, 4)  # beyond that is the solver's noise, which breaks ties
        return replace(run, regret=value, regret_at_least=value, certified=True)

    return replace(dataset, runs=tuple(map(scored, dataset.runs)))


def with_and_without(dataset: Dataset, variation: str) -> tuple[Dataset, Dataset]:
    """Just the variation's instances: with its runs, and with the study's own in their place.

    On the same intervals, the algorithms that it does not repeat keep their runs in both.
    """
    runs = [run for run in dataset.varied if run.variation == variation]
    config = varied_config(dataset.config, variation)
    repeated = {(run.family, run.instance, run.algorithm) for run in runs}
    instances = {place[:2] for place in repeated}
    limit = dataset.config["variations"][variation].get("time_limit", math.inf)
    own = [_stopped_at(limit, r) for r in dataset.runs if (r.family, r.instance) in instances]
    if config.get("interval_rule") == dataset.config.get("interval_rule"):
        runs += [run for run in own if (run.family, run.instance, run.algorithm) not in repeated]
    return Dataset(config, dataset.provenance, tuple(runs)), replace(dataset, runs=tuple(own))


def _stopped_at(limit: float, run: Run) -> Run:
    """The run as if `limit` had stopped it.

    Otherwise a variation's shorter limit would be taken for an effect of its choice.
    """
    if (run.seconds or 0) <= limit:
        return run
    return replace(run, status=Status.TIME_LIMIT, seconds=limit, time_limit=limit, lower_bound=0)
