"""The words in which a summary speaks of a problem."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Wording:
    title: str
    counts: Sequence[tuple[int, str]]  # each with its noun
    variable: str  # the noun for one variable, such as "arc"
    scenario: str  # a sentence on the scenario that shows the regret
    outcome: str  # with a {} for the solution's value there, and one for the rival's
    unbeaten: str = "any scenario"  # where a solution without regret is optimal
    objective: str = ""  # what the objective means, if there is a choice


def plain_wording(title: str, counts: Sequence[tuple[int, str]], noun: str, sense: str) -> Wording:
    """The wording for a problem whose worst scenario is the one that the solution induces."""
    aim, bad, good, verb = {
        "min": ("minimise cost", "upper cost", "lower", "costs"),
        "max": ("maximise profit", "lower profit", "upper", "earns"),
    }[sense]
    return Wording(
        title=f"{title}, {aim}",
        counts=counts,
        variable=noun,
        scenario=f"The scenario that hurts most has the chosen {noun}s at their {bad} "
        f"and all others at their {good}.",
        outcome=f"the solution {verb} {{}} and the rival {verb} {{}}",
    )
