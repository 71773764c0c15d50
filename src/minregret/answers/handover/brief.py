"""What the page and the workbook say, section by section."""

from collections.abc import Sequence
from dataclasses import dataclass

from minregret.answers import criteria, explanation, layout
from minregret.answers.answer import Answer
from minregret.answers.blocks import Block, Cell, Entries, Paragraph, Table
from minregret.answers.handover import charts, inventory
from minregret.answers.handover.futures import futures_of
from minregret.answers.items import item_columns
from minregret.answers.layout import name, number
from minregret.answers.midpoint import MEANINGS, comparison
from minregret.answers.summary import STATUSES, answer_entries, frontier_status, problem_entries
from minregret.result import Evaluation, Status

MOST_NAMED = 30  # in the decision's first sentence


@dataclass(frozen=True)
class Section:
    title: str
    parts: Sequence[Block | charts.Chart]


def sections(
    answer: Answer, warnings: Sequence[str], limited: Sequence[str], with_values: bool
) -> list[Section]:
    """The sections that have something to say. The last section lists all items.

    `limited` and `with_values` are explained in `inventory`.
    """
    problem, solution, evaluation = answer.problem, answer.solution, answer.evaluation
    assert solution is not None and evaluation is not None
    nominal, amount = criteria.nominal_noun(problem), criteria.amount_noun(problem)
    remarks = [("Left out", layout.listing(problem.left_out))] * bool(problem.left_out)
    remarks += [("Warning", layout.printable(warning)) for warning in warnings]
    usual = (
        f"The usual way to plan is to take the {nominal} plan, which is best {MEANINGS[nominal]}. "
        f"Each plan's best and worst case are its own {amount} if all goes well or badly for it."
    )
    worst = explanation.worst_scenario(problem, solution, evaluation)
    if evaluation.rival is not None:
        words = f"A scenario is one way in which the {amount}s can turn out. Below, this plan is "
        words += "called the solution, and the best plan for the scenario is called the rival."
        worst = [Paragraph(words), *(part for part in worst if not isinstance(part, Entries))]
    every = [
        Section("Check the input", [Entries(remarks)] if remarks else []),
        Section(
            "The decision", [*_decision(answer, evaluation), *inventory.limits(answer, limited)]
        ),
        Section("What it guarantees", _guarantee(answer, evaluation)),
        Section("Each scenario", _futures(answer)),
        Section(f"The {_scenario_noun(answer)}", worst),
        Section(
            f"Beside the {nominal} plan",
            [Paragraph(usual), *comparison(problem, "this plan", answer, answer.usual)],
        ),
        Section("Other plans", _alternatives(answer)),
        Section("What is most worth finding out", explanation.narrowing(problem, answer)),
        Section("What was solved", [Entries(problem_entries(problem))]),
        Section("All items", inventory.items(answer, limited, _scenario_noun(answer), with_values)),
    ]
    return [section for section in every if section.parts]


def _is_induced(answer: Answer) -> bool:
    return answer.objective == "induced" and answer.criterion == "regret"


def _scenario_noun(answer: Answer) -> str:
    return "induced scenario" if _is_induced(answer) else "scenario that hurts most"


def _decision(answer: Answer, evaluation: Evaluation) -> list[Block | charts.Chart]:
    problem, solution = answer.problem, answer.solution or []
    parts: list[Block | charts.Chart] = []
    if problem.size:
        noun = problem.wording(name).variable.replace("variable", "item")
        words = f"Choose {len(solution):,} of the {layout.counted(problem.size, noun)}"
        names = ", ".join(map(name, solution))
        is_short = 0 < len(solution) <= MOST_NAMED
        parts.append(
            Paragraph(words + (f": {names}." if is_short else ". The last table has each."))
        )
    if values := [e for e in answer_entries(problem, solution, evaluation) if e[0] == "Values"]:
        parts.append(Entries(values))
    return [*parts, charts.intervals(problem, *item_columns(problem, answer))]


def _guarantee(answer: Answer, evaluation: Evaluation) -> list[Block]:
    problem, is_profit = answer.problem, answer.problem.sense == "max"
    amount, score = criteria.amount_noun(problem), criteria.score_text(problem, evaluation.score)
    verb, worse = ("earns", "less") if is_profit else ("costs", "more")
    always = f"However the {amount}s turn out, within what was stated, this plan {verb}"
    hindsight = f"{always} at most {score} {worse} than the best plan in hindsight."
    promise = {
        "regret": f"{hindsight} That amount is called the plan's regret.",
        "relative-regret": f"{hindsight} That share is called the plan's relative regret.",
        "minmax": f"{always} at {'least' if is_profit else 'most'} {score}.",
    }[problem.criterion]
    if _is_induced(answer):
        promise = (
            "If the plan's arcs have their upper cost and all others their lower, it costs at "
            f"most {score} more than the best plan. That is its induced regret. It is no "
            "guarantee, since other costs can put the plan further behind."
        )
    if problem.plan_rows:
        promise += " Some rules bind only the plan that you choose. The best plan in hindsight, or "
        promise += "for one scenario, need not follow them."
    if cases := evaluation.cases:
        least, most = map(number, sorted([cases.best, cases.worst]))
        promise += f" Its own {amount} will lie between {least} and {most}."
    return [Paragraph(promise), Paragraph(_proof(answer))]


def _proof(answer: Answer) -> str:
    problem = answer.problem
    status = answer.plans[0].status if answer.is_frontier else answer.status
    noun = "induced " * _is_induced(answer) + criteria.score_noun(problem)
    better = criteria.better(problem)
    if status is Status.OPTIMAL:
        return f"The search has proven that no other plan within the rules has a {better} {noun}."
    words = f"A plan with a {better} {noun} may exist ({STATUSES[status]})."
    if answer.score_bound is None:
        return words
    return f"{words} None can be {better} than {criteria.score_text(problem, answer.score_bound)}."


def _futures(answer: Answer) -> list[Block | charts.Chart]:
    if not (futures := futures_of(answer)):
        return []
    rows: list[list[Cell]] = [
        [name(title), value, best if is_proven else f"{number(best)} (unproven)", abs(best - value)]
        for title, value, best, is_proven in futures
    ]
    header = ["scenario", "this plan", "best plan for it", "difference"]
    count = len(getattr(answer.problem.uncertainty, "names", ()))
    note = f"These are {len(rows)} of the {count:,} scenarios." * (len(rows) < count)
    return [charts.futures(answer.problem, futures), Table(header, rows, "<>>>", note)]


def _alternatives(answer: Answer) -> list[Block | charts.Chart]:
    problem, table = answer.problem, explanation.plans_table(answer.problem, answer.plans)
    if not answer.is_frontier:
        words = f"These plans come first by their {criteria.score_noun(problem)}."
        return [Paragraph(words), *table] if table else []
    words = f"Each plan gives up some safety for a better {criteria.nominal_noun(problem)} "
    words += f"{criteria.amount_noun(problem)}. The rest of this document is about no. 1. "
    status = frontier_status(problem, answer.status)
    words += f"{status[0].upper()}{status[1:]}."
    return [Paragraph(words), charts.frontier(problem, answer.plans), *table]
