"""What reproduced: report.html is one file that works offline, and report.md is for a code host."""

import json
from pathlib import Path

from minregret.core.files import write_atomically
from minregret.study.analysis.claims import judge_all
from minregret.study.analysis.claims.replication import Study
from minregret.study.analysis.claims.statements import CLAIMS, MAIN_RESULT, RECOMMENDATIONS
from minregret.study.analysis.dataset import Dataset
from minregret.study.analysis.spreadsheets import csv_text
from minregret.study.design.families import Family, selected_families
from minregret.study.design.outputs import (
    REPORTS,
    VERDICTS,
    family_figures,
    family_tables,
    figure_captions,
)
from minregret.study.report import comparison, provenance, summary
from minregret.study.report.headlines import headlines
from minregret.study.report.published import read_published
from minregret.study.report.sensitivity import lph_scores, sensitivity
from minregret.study.report.templating import Chapter, render
from minregret.study.tables import write_table
from minregret.study.tables.families import family_table
from minregret.study.tables.thesis import DECLARED


def write_report(dataset: Dataset, results_folder: Path, published_folder: Path) -> None:
    """Write both reports, which show results_folder/figures, with their two tables."""
    published, judgements = read_published(published_folder), judge_all(dataset)
    verdicts = {judgement.claim.number: judgement for judgement in judgements}
    study, lph = Study(dataset), lph_scores(dataset, published)
    claims = {claim.number: study.replicate(claim) for claim in CLAIMS}
    families = selected_families(dataset.config)
    choices = sensitivity(dataset, judgements, lph.finding)
    values = {
        "headlines": headlines(dataset, claims, study.replicate(MAIN_RESULT), lph),
        "replications": claims,
        "by_outcome": summary.by_outcome(list(claims.values())),
        "verdicts_and_outcomes": summary.verdicts_and_outcomes(judgements),
        "meanings": summary.MEANINGS,
        "recommendations": {
            advice: list(map(study.replicate, reasons))
            for advice, reasons in RECOMMENDATIONS.items()
        },
        "terms": summary.TERMS,
        "findings": summary.FINDINGS,
        "sensitivity": choices,
        "lph_table": lph.table,
        "config": dataset.config,
        "config_lines": [
            f"{key}: {json.dumps(value, ensure_ascii=False)}"
            for key, value in dataset.config.items()
        ],
        "verdicts": verdicts,
        "cautions": provenance.cautions(dataset),
        "comparisons": [comparison.compare(dataset, published, number) for number in DECLARED],
        "chapters": [_chapter(dataset, family, results_folder / "figures") for family in families],
        "facts": provenance.facts(dataset),
    }
    write_table(choices, results_folder / "tables")
    rows = [(n, verdicts[n].verdict, each.outcome, each.sentence) for n, each in claims.items()]
    heading = "claim", "verdict", "outcome", "sentence"
    write_atomically(results_folder / VERDICTS, csv_text([heading, *rows]))
    for name in REPORTS:
        write_atomically(results_folder / name, render(f"{name}.jinja", **values))


def _chapter(dataset: Dataset, family: Family, figures: Path) -> Chapter:
    config, captions = dataset.config, figure_captions(dataset.config)
    names = [output.name for output in family_figures(config) if output.family == family]
    tables = [family_table(dataset, it) for it in family_tables(config) if it.family == family]
    return Chapter(family, tables, {figures / f"{name}.png": captions[name] for name in names})
