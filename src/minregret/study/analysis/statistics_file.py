"""One family's tests of section 6.1.3, as a file: `statistics/<family>.json`."""

import json
from dataclasses import asdict
from pathlib import Path

from pydantic import TypeAdapter

from minregret.core.files import write_atomically
from minregret.study.analysis.dataset import Dataset
from minregret.study.analysis.marks import Mark, in_order
from minregret.study.analysis.sample import Sample
from minregret.study.analysis.statistics import Ranking, normality
from minregret.study.design.families import selected_families
from minregret.study.store.records import reading

FORMAT, VERSION = "minregret-statistics", 1


def write_statistics(dataset: Dataset, folder: Path) -> None:
    for family in selected_families(dataset.config):
        text = json.dumps(_document(Sample.of(dataset, family)), indent=1, allow_nan=False)
        write_atomically(folder / f"{family.file_stem}.json", text + "\n")


def _document(sample: Sample) -> dict[str, object]:
    ranking, names, level = sample.ranking, sample.ranking.algorithms, sample.level
    return {
        "format": FORMAT,
        "version": VERSION,
        "family": sample.family.name,
        "objective": sample.objective,
        "significance": level,
        "rank_ties": sample.config["rank_ties"],
        "data": [mark.name.lower() for mark in in_order(sample.marks)],
        "shapiro_wilk": {name: asdict(normality(sample.cases, name)) for name in names},
        **asdict(ranking),
        "marks": [mark.name.lower() for mark in in_order(ranking.marks)],
        "critical_difference": None if ranking.reason else ranking.critical_difference(level),
    }


def read_ranking(path: Path) -> Ranking:
    with reading(FORMAT, path):
        stored = json.loads(path.read_bytes())
        if (stored["format"], stored["version"]) != (FORMAT, VERSION):
            raise ValueError(f"its format is not {FORMAT} {VERSION}")
        stored["marks"] = [Mark[name.upper()] for name in stored["marks"]]
        return TypeAdapter(Ranking).validate_python(stored)
