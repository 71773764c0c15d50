"""The words in which a summary speaks of a problem. Each kind has a module `wording`."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Wording:
    title: str
    counts: Sequence[tuple[int, str]]  # each with its noun
    variable: str  # what one is called
    scenario: str  # a sentence on the scenario that shows the regret
    outcome: str  # with a {} for the solution's value there, and one for the rival's
    unbeaten: str = "any scenario"  # where a solution without regret is optimal
    objective: str = ""  # what the objective means, if there is a choice
