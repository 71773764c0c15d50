"""How far the verdicts depend on our choices, and which value of LPH the thesis's tables show."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean

from minregret.answers.layout import counted
from minregret.study.analysis.claims.readings import with_and_without, with_lph_values
from minregret.study.analysis.claims.replication import repeats
from minregret.study.analysis.claims.verdicts import Judgement, judge
from minregret.study.analysis.dataset import Dataset
from minregret.study.analysis.outcomes import Case
from minregret.study.analysis.sample import Sample
from minregret.study.analysis.statistics import signed_rank
from minregret.study.design.families import THESIS_FAMILIES
from minregret.study.design.outputs import SENSITIVITY
from minregret.study.design.variations import changed_keys
from minregret.study.report.published import Published
from minregret.study.tables.builder import Block
from minregret.study.tables.grounds import induced_note
from minregret.study.tables.model import BLANK, Cell, Row, Table, columns
from minregret.study.tables.thesis import DECLARED

SAME = Cell("same")
LPH_TABLES = (5, 6)


@dataclass(frozen=True)
class LphScores:
    finding: str
    table: Table | None = None
    fit_model: bool = False  # the published figures fit the value of LPH's model


def sensitivity(dataset: Dataset, judgements: Sequence[Judgement], lph_finding: str) -> Table:
    entries = dataset.config.get("variations", {})
    variations = {
        name: with_and_without(dataset, name)
        for name in dict.fromkeys(run.variation for run in dataset.varied)
        if "objective" not in entries[name]  # no claim is about the true regret
    }
    notes = [_described(dataset, name, pair[0]) for name, pair in variations.items()]
    variations = {name: pair for name, pair in variations.items() if changed_keys(entries[name])}
    rows = []
    for each in judgements:
        cells = [SAME if it == each.verdict else Cell(it) for it in each.readings.values()]
        cells += [_under(each, *pair) for pair in variations.values()]
        rows.append(Row((str(each.claim.number), each.verdict), tuple(cells)))
    headings = columns(*judgements[0].readings, group="Read with")
    headings += columns(*variations, group="Run again with")
    if variations:
        notes.append(
            "A variation is held against our own runs on the same instances, under the same limit. "
            "They are fewer, lack the other families, and may decide less. An arrow leads from "
            "their verdict to the variation's. An empty cell: "
            "it repeats no run that the claim rests on."
        )
    title = "How far the verdicts depend on our choices"
    stub, alerts = ("claim", "verdict"), induced_note(dataset, THESIS_FAMILIES)
    return Table(SENSITIVITY, title, stub, headings, rows, (*notes, lph_finding), alerts)


def _under(judgement: Judgement, varied: Dataset, own: Dataset) -> Cell:
    claim = judgement.claim
    families = tuple(family for family in claim.families if repeats(varied, claim, family))
    if not families:
        return BLANK
    if not all(run.is_finished for run in (*varied.runs, *own.runs)):
        return Cell("not finished")
    # Judge each side on the model that it ran, so that the effect of the reductions shows.
    part = replace(claim, families=families, needs_literal_model=False)
    before, after = judge(part, own).verdict, judge(part, varied).verdict
    if before != after:
        return Cell(f"{before} → {after}")
    return SAME if after == judgement.verdict != "undecided" else Cell(f"both {after}")


def _described(dataset: Dataset, name: str, varied: Dataset) -> str:
    entry = dataset.config["variations"][name]
    changes = {key: entry[key] for key in ("interval_rule", "time_limit") if key in entry}
    changes |= entry.get("settings", {})
    listed = ", ".join(f"{key} = {str(value).lower()}" for key, value in changes.items())
    instances = len({(run.family, run.instance) for run in varied.runs})
    return f"{name}: {listed or 'the same runs again'}, on {counted(instances, 'instance')}."


def lph_scores(dataset: Dataset, published: Published) -> LphScores:
    """LPH's mean deviation in each row of Tables 6.5 and 6.6, and the reading that fits."""
    if not (found := _lph_rows(dataset, published)):
        return LphScores("No run on the thesis's instances has recorded the value of LPH's model.")
    nearer = [abs(regret - theirs) - abs(value - theirs) for _, (regret, value, theirs) in found]
    test = signed_rank(nearer)
    conclusion = "That does not settle which of them the thesis reported."
    lead = (test.statistic or 0) * test.rejects(dataset.config["significance"])
    if lead:
        which = "its model's value" if lead > 0 else "its regret"
        conclusion = f"So the thesis's figures fit {which}."
    finding = (
        "We scored LPH both by its model's value and by its regret, for the groups of instances in "
        "Tables 6.5 and 6.6. The model's value comes nearer to the published figure in "
        f"{sum(each > 0 for each in nearer)} of {len(found)} groups (Wilcoxon: {test}). "
        f"{conclusion}"
    )
    headings = columns("by its regret", "by its model's value", "thesis")
    rows = [Row(labels, tuple(Cell(f"{mean:.1f}") for mean in means)) for labels, means in found]
    title, stub = "LPH's mean deviation (%)", ("family", "b", "set or density")
    return LphScores(finding, Table("", title, stub, headings, rows), fit_model=lead > 0)


def _lph_rows(
    dataset: Dataset, published: Published
) -> list[tuple[tuple[str, ...], tuple[float, float, float]]]:
    rows = []
    for number in LPH_TABLES:
        layout = DECLARED[number]
        by_regret, by_value = (
            layout.groups(Sample.of(each, layout.family).split()[0].cases)
            for each in (dataset, with_lph_values(dataset))
        )
        for key, printed in published.rows(number, layout).items():
            regret, value = (_mean(groups.get(key, [])) for groups in (by_regret, by_value))
            if regret is not None and value is not None:
                theirs = float(printed.cell(Block("lph"), "deviation_percent").text.split()[0])
                labels = (layout.family.label, *map(printed.label, layout.stub))
                rows.append((labels, (regret, value, theirs)))
    return rows


def _mean(cases: Sequence[Case]) -> float | None:
    """LPH's mean deviation, over the runs that have both a regret and a model value."""
    scored = (c for c in cases if "lph" in c.runs and c.runs["lph"].model_value is not None)
    values = [value for case in scored if (value := case.deviation("lph")) is not None]
    return fmean(values) if values else None
