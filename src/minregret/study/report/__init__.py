"""What reproduced: report.html is one file that works offline, and report.md is for a code host."""

import json
from collections import Counter
from pathlib import Path

from minregret.core.files import write_atomically
from minregret.study.analysis.claims import judge_all
from minregret.study.analysis.claims.verdicts import Verdict
from minregret.study.analysis.dataset import Dataset
from minregret.study.design.families import Family, selected_families
from minregret.study.design.outputs import REPORTS, family_figures, family_tables, figure_captions
from minregret.study.report import comparison, provenance, summary
from minregret.study.report.published import read_published
from minregret.study.report.sensitivity import lph_scores, sensitivity
from minregret.study.report.templating import Chapter, render
from minregret.study.tables import write_table
from minregret.study.tables.families import family_table
from minregret.study.tables.thesis import DECLARED


def write_report(dataset: Dataset, results_folder: Path, published_folder: Path) -> None:
    """Write both reports, and the table of sensitivity. They show results_folder/figures."""
    published, judgements = read_published(published_folder), judge_all(dataset)
    counts = Counter(judgement.verdict for judgement in judgements)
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
        "comparisons": [comparison.compare(dataset, published, number) for number in DECLARED],
        "chapters": [_chapter(dataset, family, results_folder / "figures") for family in families],
        "facts": provenance.facts(dataset),
    }
    write_table(choices, results_folder / "tables")
    for name in REPORTS:
        write_atomically(results_folder / name, render(f"{name}.jinja", **values))


def _chapter(dataset: Dataset, family: Family, figures: Path) -> Chapter:
    config, captions = dataset.config, figure_captions(dataset.config)
    names = [output.name for output in family_figures(config) if output.family == family]
    tables = [family_table(dataset, it) for it in family_tables(config) if it.family == family]
    return Chapter(family, tables, {figures / f"{name}.png": captions[name] for name in names})
