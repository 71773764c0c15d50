"""An entry of `comparisons`: its tables, its figures, and a short report that holds them."""

from dataclasses import replace
from pathlib import Path

from minregret.core.files import write_atomically
from minregret.study.analysis.dataset import Dataset
from minregret.study.analysis.sample import Sample
from minregret.study.analysis.statistics import Ranking
from minregret.study.design.families import Family, algorithm_label
from minregret.study.design.outputs import Comparison, comparisons
from minregret.study.figures import write_for_a_column
from minregret.study.report.templating import Chapter, render
from minregret.study.tables import write_table
from minregret.study.tables.comparisons import quality_table, tests_table

CAPTIONS = {
    "critical_difference": "Mean ranks. A bar joins what Nemenyi's test does not tell apart.",
    "anytime": "Mean deviation from the best known regret, against time.",
}


def write_comparisons(dataset: Dataset, results_folder: Path) -> None:
    for comparison in comparisons(dataset.config):
        folder = results_folder / comparison.folder
        sections = [_section(dataset, comparison, family, folder) for family in comparison.families]
        page = render("comparison.html.jinja", comparison=comparison, sections=sections)
        write_atomically(folder / "report.html", page)


def _section(dataset: Dataset, comparison: Comparison, family: Family, folder: Path) -> Chapter:
    sample = Sample.of(dataset, family).widened()
    # Each variant of an algorithm is compared under its own title.
    variants = {run.title: run.algorithm for run in sample.runs()}
    titles = (it for name in comparison.algorithms for it in variants if variants[it] == name)
    sample = replace(sample, compared=tuple(titles))
    tables = [quality_table(sample), tests_table(sample)]
    for table in tables:
        write_table(table, folder)
    write_for_a_column(sample, folder)
    pictures = {folder / f"{name}_{family.file_stem}.png": text for name, text in CAPTIONS.items()}
    return Chapter(family, tables, pictures, _finding(sample.ranking, sample.level))


def _finding(ranking: Ranking, level: float) -> str:
    if ranking.reason:
        return f"There are {ranking.reason} to rank."
    best, *others = sorted(ranking.algorithms, key=ranking.mean_ranks.__getitem__)
    if ranking.mean_ranks[best] == ranking.mean_ranks[others[-1]]:
        return f"All have the same mean rank on {ranking.instances} instances."
    text = f"On {ranking.instances} instances, none ranks better than {algorithm_label(best)}."
    is_tested = len(others) == 1 or ranking.friedman.rejects(level)
    worse = [algorithm_label(n) for n in others if is_tested and ranking.nemenyi[best][n] < level]
    if not worse:
        return f"{text} None of its differences is significant at the level {level:g}."
    return f"{text} At the level {level:g} it is significantly better than {', '.join(worse)}."
