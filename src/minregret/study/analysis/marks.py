"""The signs that qualify a number, shared by tables, figures and the report."""

from collections.abc import Iterable
from enum import Enum


class Mark(Enum):
    MEMORY = "*", "runs ran out of memory (all of them where * stands alone)"
    STOPPED = "†", "includes runs that the time limit stopped"
    GAP = "§", "includes runs that stopped at the configured gap"
    LEFT_OUT = "‡", "leaves out finished runs that have no such value"
    UNCERTIFIED = "~", "rests on a regret that is not certified, so only bounds on it are known"
    INCOMPLETE = "?", "incomplete: runs that it depends on have not finished"
    NEW_BEST = "!", "a new best solution: its certified regret is below the published one"
    STAND_IN = "(s)", "stand-in data, generated in place of OR-Library's files"
    REDUCED = "(r)", "reduced size: not a size that the thesis uses"

    def __init__(self, sign: str, meaning: str) -> None:
        self.sign, self.meaning = sign, meaning


def in_order(marks: Iterable[Mark]) -> list[Mark]:
    present = set(marks)
    return [mark for mark in Mark if mark in present]


def signs(marks: Iterable[Mark]) -> str:
    return "".join(mark.sign for mark in in_order(marks))


def data_label(marks: Iterable[Mark]) -> str:
    """What a title must say about data that are not the thesis's. Empty for the real ones."""
    labels = {Mark.STAND_IN: "stand-in data", Mark.REDUCED: "reduced size"}
    return ", ".join(labels[mark] for mark in in_order(marks) if mark in labels)
