"""The names of the tables and figures of a config. Snakemake plans with it: keep imports light."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from minregret.study.design.families import ORLIB, Family, file_stem, selected_families

TABLE_FORMATS = ("csv", "md", "tex")
FIGURE_FORMATS = ("pdf", "png")
REPORTS = ("report.html", "report.md")
VERDICTS = "verdicts.csv"
SENSITIVITY = "sensitivity"  # the table that the report writes
COMPARISON_TABLES = ("table", "seeds", "pairs", "tests")
COMPARISON_FIGURES = ("profile", "critical_difference", "anytime")
THESIS_TABLES = tuple(f"table_6_{number:02}" for number in range(1, 15))


class TableKind(StrEnum):
    EXACT = "exact"
    REDUCTION = "reduction"
    HEURISTICS = "heuristics"
    NEMENYI = "nemenyi"
    TESTS = "tests"
    ADDED = "added"
    RELAXATIONS = "relaxations"
    WORST_CASE = "worst_case"
    SUMMARY = "summary"
    INSTANCES = "instances"


class FigureKind(StrEnum):
    CRITICAL_DIFFERENCE = "critical_difference"
    NEMENYI = "nemenyi"
    DEVIATIONS = "deviations"
    TRADE_OFF = "trade_off"
    PROFILE = "profile"
    ADDED_PROFILE = "added_profile"
    ADDED_ROWS = "added_rows"
    WORST_CASE = "worst_case"
    RELAXATIONS = "relaxations"


CAPTIONS = {
    FigureKind.CRITICAL_DIFFERENCE: (
        "Mean ranks of the heuristics on {family} instances; rank 1 is the least regret. "
        "A bar joins heuristics that Nemenyi's test does not tell apart."
    ),
    FigureKind.NEMENYI: (
        "Nemenyi's p-value for each pair of heuristics on {family} instances. "
        "Dark cells are significant."
    ),
    FigureKind.DEVIATIONS: (
        "Deviation of each heuristic from the least Z that any run found on {family} instances: "
        "one point an instance, with the median and quartiles."
    ),
    FigureKind.TRADE_OFF: (
        "Deviation against running time on {family} instances. "
        "Small marks are runs, and large ones each heuristic's mean."
    ),
    FigureKind.PROFILE: (
        "Performance profile of the thesis's exact algorithms on {family} instances: the share "
        "that each proves within a factor of the fastest one's time."
    ),
    FigureKind.ADDED_PROFILE: (
        "Performance profile of this package's proving methods beside the thesis's, "
        "on {family} instances."
    ),
    FigureKind.ADDED_ROWS: (
        "This package's exact method beside the thesis's MILP on each group of {family} graphs: "
        "the share proven optimal, and the mean time of those proofs."
    ),
    FigureKind.WORST_CASE: (
        "The true maximum regret of each algorithm's tree on {family} graphs, against the "
        "thesis's objective Z, which is a lower bound on it."
    ),
    FigureKind.RELAXATIONS: (
        "FO-LR's two relaxations on {family} instances: the columns that each keeps, and the "
        "deviation that it reaches. A line joins the two runs on one instance."
    ),
}
# The tables for a family that is not the thesis's: the kinds among Tables 6.1 to 6.14, and one with
# a row for each instance.
OWN_TABLES = (
    TableKind.EXACT,
    TableKind.REDUCTION,
    TableKind.HEURISTICS,
    TableKind.NEMENYI,
    TableKind.INSTANCES,
)


@dataclass(frozen=True)
class Output:
    """A table or a figure about one family."""

    kind: TableKind | FigureKind
    family: Family

    @property
    def name(self) -> str:
        return f"{self.kind}_{self.family.file_stem}"


def family_tables(config: Mapping[str, Any]) -> list[Output]:
    """The tables beyond the thesis's fourteen."""
    outputs = []
    for family in selected_families(config):
        kinds = [TableKind.TESTS, TableKind.ADDED, TableKind.SUMMARY]
        if not family.is_like_thesis:
            kinds = [TableKind.SUMMARY, TableKind.INSTANCES]
        elif not family.is_thesis:
            kinds[:0] = OWN_TABLES
        if family == ORLIB:
            kinds.append(TableKind.RELAXATIONS)
        if family.is_induced:
            kinds.append(TableKind.WORST_CASE)
        outputs += [Output(kind, family) for kind in kinds]
    return outputs


def family_figures(config: Mapping[str, Any]) -> list[Output]:
    return [
        Output(kind, family)
        for family in selected_families(config)
        for kind in FigureKind
        if _applies(kind, family)
    ]


def _applies(kind: FigureKind, family: Family) -> bool:
    if not family.is_like_thesis:
        return kind is FigureKind.ADDED_PROFILE and bool(family.exact)
    if kind is FigureKind.RELAXATIONS:
        return family == ORLIB
    if kind is FigureKind.WORST_CASE:
        return family.is_induced
    # A profile of one curve says nothing.
    return kind is not (FigureKind.PROFILE if len(family.exact) == 1 else FigureKind.ADDED_ROWS)


def table_files(config: Mapping[str, Any]) -> list[str]:
    names = [*THESIS_TABLES, *(output.name for output in family_tables(config))]
    return [f"{name}.{suffix}" for name in names for suffix in TABLE_FORMATS]


def figure_files(config: Mapping[str, Any]) -> list[str]:
    return [f"{name}.{suffix}" for name in figure_captions(config) for suffix in FIGURE_FORMATS]


def figure_captions(config: Mapping[str, Any]) -> dict[str, str]:
    """A plain-text caption for each figure, by its file name without the suffix."""
    return {
        output.name: CAPTIONS[FigureKind(output.kind)].format(family=output.family.label)
        for output in family_figures(config)
    }


@dataclass(frozen=True)
class Comparison:
    name: str
    families: tuple[Family, ...]
    algorithms: tuple[str, ...]
    tune_on: tuple[str, ...] = ()  # patterns for the instances that choose a sweep's value

    @property
    def folder(self) -> str:
        return f"comparisons/{file_stem(self.name)}"

    @property
    def files(self) -> list[str]:
        """The paths of all the comparison's files, with the report last."""
        kinds: dict[str, tuple[str, ...]] = dict.fromkeys(COMPARISON_TABLES, TABLE_FORMATS)
        kinds |= dict.fromkeys(COMPARISON_FIGURES, FIGURE_FORMATS)
        stems = [family.file_stem for family in self.families]
        names = [f"{kind}_{stem}.{end}" for stem in stems for kind in kinds for end in kinds[kind]]
        return [f"{self.folder}/{name}" for name in (*names, "paper.tex", "report.html")]


def comparisons(config: Mapping[str, Any]) -> list[Comparison]:
    known = {family.name: family for family in selected_families(config)}
    return [
        Comparison(
            name,
            tuple(known[each] for each in entry["families"]),
            tuple(entry["algorithms"]),
            tuple(entry.get("tune_on", ())),
        )
        for name, entry in config.get("comparisons", {}).items()
    ]
