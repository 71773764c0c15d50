"""An entry of `comparisons`: its tables and figures, and a page and a paper that show them."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from minregret.core.files import write_atomically
from minregret.study.analysis.dataset import Dataset
from minregret.study.analysis.pairs import Pair, pairs_of, with_permuted_friedman
from minregret.study.analysis.sample import Sample
from minregret.study.analysis.selection import selected
from minregret.study.design.families import Family, algorithm_label
from minregret.study.design.outputs import Comparison, comparisons
from minregret.study.figures import write_for_a_column
from minregret.study.report.templating import Chapter, render
from minregret.study.tables import comparisons as tables
from minregret.study.tables import write_table
from minregret.study.tables.latex import escape


def write_comparisons(dataset: Dataset, results_folder: Path) -> None:
    # A paper names no folder of ours, and does not hold its sizes against the thesis's.
    runs = (replace(r, source=r.source and "an earlier study", reduced=False) for r in dataset.runs)
    dataset = replace(dataset, runs=tuple(runs))
    for comparison in comparisons(dataset.config):
        folder = results_folder / comparison.folder
        sections = [_section(dataset, comparison, family, folder) for family in comparison.families]
        write_atomically(folder / "paper.tex", _paper(sections))
        page = render("comparison.html.jinja", comparison=comparison, sections=sections)
        write_atomically(folder / "report.html", page)


def _section(dataset: Dataset, comparison: Comparison, family: Family, folder: Path) -> Chapter:
    sample = selected(Sample.of(dataset, family).widened(), comparison)
    sample = replace(sample, is_for_paper=True, stored_ranking=with_permuted_friedman(sample))
    pairs = pairs_of(sample)
    made = [tables.quality_table(sample), tables.seeds_table(sample)]
    made += [tables.pairs_table(sample, pairs), tables.tests_table(sample)]
    for table in made:
        write_table(replace(table, is_float=True), folder)
    return Chapter(family, made, write_for_a_column(sample, folder), _finding(sample, pairs))


def _finding(sample: Sample, pairs: Sequence[Pair]) -> str:
    ranking, level = sample.ranking, sample.level
    if ranking.reason:
        return f"There are {ranking.reason} to rank."
    best, *others = sorted(ranking.algorithms, key=ranking.mean_ranks.__getitem__)
    if ranking.mean_ranks[best] == ranking.mean_ranks[others[-1]]:
        return f"All have the same mean rank on {ranking.instances} instances."
    text = (
        f"On {ranking.instances} instances, no algorithm ranks better than {algorithm_label(best)}."
    )
    clear = [(p.one, p.other)[:: 1 if p.effect > 0 else -1] for p in pairs if p.adjusted < level]
    test = f"By Wilcoxon's test with Holm's correction at the level {level:g}"
    if worse := [algorithm_label(loser) for winner, loser in clear if winner == best]:
        return f"{text} {test}, it is significantly better than {', '.join(worse)}."
    return f"{text} {test}, it is not significantly better than any other."


def _paper(sections: Sequence[Chapter]) -> str:
    lines = [r"\documentclass{article}", r"\usepackage{booktabs,graphicx}", r"\begin{document}"]
    for section in sections:
        lines += [rf"\section{{{escape(section.family.label)}}}", escape(section.finding), ""]
        lines += [rf"\input{{{table.name}}}" for table in section.tables]
        for path, caption in section.pictures.items():
            lines += [
                rf"\begin{{figure}}[htbp]\centering\includegraphics{{{path.stem}.pdf}}",
                rf"\caption{{{escape(caption)}}}\label{{fig:{path.stem}}}\end{{figure}}",
            ]
        lines.append(r"\clearpage")
    return "\n".join([*lines, r"\end{document}", ""])
