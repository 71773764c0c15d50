"""All the arrays of one search, so that its steps need one argument for them."""

from typing import NamedTuple

from minregret.core.arrays import Indices
from minregret.engine.kernels.flips import Flips
from minregret.engine.kernels.journal import Journal
from minregret.engine.kernels.packings import Packing
from minregret.engine.kernels.rival import Rival
from minregret.engine.kernels.storage import Box, Costs, Matrix, Point, Records, Scratch, Stack


class Workspace(NamedTuple):
    """The last four are empty in a search that does not use them."""

    stack: Stack
    box: Box
    matrix: Matrix
    costs: Costs
    point: Point
    scratch: Scratch
    states: Records  # one STATE
    knapsacks: Indices  # the rows from which cuts are separated
    packing: Packing  # for those cuts
    flips: Flips  # for listing a node's points
    rival: Rival  # for a master problem's rows (4.1)
    journal: Journal  # for a proof
