"""What reproduced: report.html is one file that works offline, and report.md is for a code host."""

import base64
import json
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from minregret.core.files import write_atomically
from minregret.errors import InputError
from minregret.study.analysis.claims import judge_all
from minregret.study.analysis.claims.verdicts import Verdict
from minregret.study.analysis.dataset import Dataset
from minregret.study.design.families import Family, selected_families
from minregret.study.design.outputs import (
    REPORTS,
    THESIS_TABLES,
    family_figures,
    family_tables,
    figure_captions,
)
from minregret.study.report import comparison, provenance, summary
from minregret.study.report.published import read_published
from minregret.study.report.sensitivity import lph_scores, sensitivity
from minregret.study.report.templating import render
from minregret.study.tables import write_table
from minregret.study.tables.families import family_table
from minregret.study.tables.model import Table


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    png: str  # in base 64


@dataclass(frozen=True)
class Chapter:
    """One family's figures, and its tables beyond the thesis's fourteen."""

    family: Family
    pictures: list[Picture]
    tables: list[Table]


def write_report(dataset: Dataset, results_folder: Path, published_folder: Path) -> None:
    """Write both reports, and the table of sensitivity. They show results_folder/figures."""
    published, judgements = read_published(published_folder), judge_all(dataset)
    counts = Counter(judgement.verdict for judgement in judgements)
    numbers = range(1, len(THESIS_TABLES) + 1)
    families = selected_families(dataset.config)
    lph_table, lph_finding = lph_scores(dataset, published)
    choices = sensitivity(dataset, judgements, lph_finding)
    values = {
        "outcome": summary.outcome(judgements),
        "terms": summary.TERMS,
        "findings": summary.FINDINGS,
        "sensitivity": choices,
        "lph_table": lph_table,
        "lph_finding": lph_finding,
        "config": dataset.config,
        "config_lines": [
            f"{key}: {json.dumps(value, ensure_ascii=False)}"
            for key, value in dataset.config.items()
        ],
        "judgements": judgements,
        "tally": {verdict: counts[verdict] for verdict in Verdict},
        "cautions": provenance.cautions(dataset),
        "comparisons": [comparison.compare(dataset, published, number) for number in numbers],
        "published_label": comparison.THESIS,
        "chapters": [_chapter(dataset, family, results_folder / "figures") for family in families],
        "facts": provenance.facts(dataset),
    }
    write_table(choices, results_folder / "tables")
    for name in REPORTS:
        write_atomically(results_folder / name, render(f"{name}.jinja", **values))


def _chapter(dataset: Dataset, family: Family, figures: Path) -> Chapter:
    config, captions = dataset.config, figure_captions(dataset.config)
    names = [output.name for output in family_figures(config) if output.family == family]
    return Chapter(
        family,
        [Picture(name, captions[name], encoded(figures / f"{name}.png")) for name in names],
        [family_table(dataset, each) for each in family_tables(config) if each.family == family],
    )


def encoded(path: Path) -> str:
    try:
        return base64.b64encode(path.read_bytes()).decode()
    except OSError as error:
        raise InputError(f"cannot read a figure of the report: {error.strerror}", path) from None
