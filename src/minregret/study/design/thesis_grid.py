"""The design of the thesis's experiments (sections 6.1 and 6.2), to tell what is comparable."""

from collections import Counter
from itertools import product

from minregret.study.design.families import LAYERED, ORLIB, RANDOM, SHUNJI, Family

TIME_LIMIT = 3600
MEMORY_LIMIT_MB = 32_000
B_VALUES = (0.3, 0.6, 0.9)
REPLICATES = 5

# The fields of a run that, with b, name its parameter setting.
SHAPE_FIELDS = {
    ORLIB: ("set",),
    SHUNJI: ("density",),
    RANDOM: ("nodes", "density"),
    LAYERED: ("nodes", "layers"),
}

Setting = tuple[float | None, ...]

# The nodes and densities at which the thesis's MILP and VND ran out of memory (Tables 6.8 and
# 6.12). FO-LR was its own reference in the first two, and ran out of memory in the last.
ROWS_WITHOUT_REFERENCE = frozenset(((300, 0.5), (300, 0.75), (300, 1.0)))

_INSTANCES_FOR_EACH_B: dict[Family, dict[Setting, int]] = {
    ORLIB: {(4,): 10, (5,): 10, (6,): 5},
    SHUNJI: {(density,): REPLICATES for density in (0.02, 0.05, 0.1)},
    RANDOM: dict.fromkeys(product((100, 200, 300), (0.25, 0.5, 0.75, 1.0)), REPLICATES),
    LAYERED: {
        (nodes, (nodes - 2) // width): REPLICATES
        for nodes, width in product((102, 152, 202), (50, 25, 10, 5))
    },
}


def instance_counts(family: Family) -> Counter[Setting]:
    """How many instances the thesis has of each setting."""
    shapes = _INSTANCES_FOR_EACH_B[family]
    return Counter({(*shape, b): count for shape, count in shapes.items() for b in B_VALUES})
