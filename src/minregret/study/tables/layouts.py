"""The kinds of table in chapter 6, for any family."""

from dataclasses import replace

from minregret.study.design.families import FIX_AND_OPTIMIZE, Family
from minregret.study.design.runs import Part
from minregret.study.design.thesis_grid import SHAPE_FIELDS
from minregret.study.tables import metrics as m
from minregret.study.tables.builder import Layout

DECOMPOSITION = (m.SOLVED, m.CUTS, m.OPEN_GAP, m.PROOF_SECONDS)
PROOF = (m.SOLVED, m.GAP, m.PROOF_SECONDS)
QUALITY = (m.DEVIATION, m.SECONDS)
KEPT_COLUMNS = (m.KEPT, m.KEPT_PERCENT, m.FIRST_STEP, m.SECOND_STEP)
KEPT_ARCS = (
    replace(m.KEPT, label="|A'|", explanation="arcs left free"),
    replace(m.KEPT_PERCENT, label="|A'|/|A| (%)"),
    m.FIRST_STEP,
    replace(m.SECOND_STEP, label="t_s (s)"),
)


def stub(family: Family) -> tuple[str, ...]:
    """The fields that label a table's rows. The thesis pools b on graphs, and not on covering."""
    if family.is_own:
        return ("instances",)
    if family.is_public:
        return ("group", "instances")
    return SHAPE_FIELDS[family] if family.is_tree else ("b", *SHAPE_FIELDS[family])


def quality(family: Family) -> tuple[m.Metric, ...]:
    """The metrics of a heuristic's quality, in any table but the thesis's own."""
    published = (m.PUBLISHED_GAP, m.NEW_BEST) if family.is_public else ()
    return (m.ANY_DEVIATION, *published, m.SECONDS)


def exact(name: str, family: Family) -> Layout:
    if not family.is_tree:
        title = f"The exact algorithms on {family.label} instances"
        return Layout(
            name, title, family, stub(family), family.exact, DECOMPOSITION, part=Part.EXACT
        )
    title = f"The MILP (5.15)-(5.23) on {family.label} graphs"
    layout = Layout(name, title, family, stub(family), family.exact, PROOF, part=Part.EXACT)
    if family.is_own:
        return layout
    nodes, shape = layout.stub
    return replace(layout, stub=(nodes, "arcs", shape), across_b=True)


def reduction(name: str, family: Family) -> Layout:
    title = f"What fix-and-optimize keeps of {family.label} instances"
    metrics = KEPT_ARCS if family.is_tree else KEPT_COLUMNS
    return Layout(name, title, family, stub(family), FIX_AND_OPTIMIZE, metrics, part=Part.FIXING)


def heuristics(name: str, family: Family) -> Layout:
    title = f"The heuristics on {family.label} instances"
    notes = ("VND is a reconstruction: the thesis does not describe it.",) * (
        "vnd" in family.heuristics
    )
    metrics = QUALITY if family.is_thesis else quality(family)
    return Layout(
        name, title, family, stub(family), family.heuristics, metrics, notes=notes, part=Part.THESIS
    )
