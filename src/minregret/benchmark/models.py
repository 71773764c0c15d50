"""Seeded general programs: the kinds of model that analysts bring, with no single structure."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import combinations, permutations

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from minregret.core.arrays import Floats, Indices
from minregret.core.problem import Sense
from minregret.inputs.models.arrays import from_arrays
from minregret.kinds.linear import LinearProgram

Rng = np.random.Generator
SPREAD = 0.3  # each end of an interval lies up to this share of the cost away from it


@dataclass
class _Model:
    rng: Rng
    costs: list[float] = field(default_factory=list)
    most: list[float] = field(default_factory=list)  # 0 marks a 0-1 variable
    rows: list[tuple[Indices, Floats, float, float]] = field(default_factory=list)

    def variables(self, costs: ArrayLike, most: float = 0) -> Indices:
        """Their numbers, in the shape of `costs`. With `most` they are continuous, and certain."""
        shape, first = np.shape(costs), len(self.costs)
        self.costs += np.rint(np.ravel(costs)).tolist()
        self.most += [most] * (len(self.costs) - first)
        return np.arange(first, len(self.costs)).reshape(shape)

    def row(
        self,
        columns: ArrayLike,
        weights: ArrayLike = 1,
        least: float = -np.inf,
        most: float = np.inf,
    ) -> None:
        columns = np.ravel(columns)
        self.rows.append((columns, np.full(len(columns), weights, float), least, most))

    def needs(self, pairs: Iterable[Iterable[int]]) -> None:
        for pair in pairs:
            self.row(list(pair), [1, -1], most=0)

    def program(self, sense: Sense = "min") -> LinearProgram:
        costs, most = np.array(self.costs), np.array(self.most)
        below, above = np.rint(SPREAD * self.rng.random((2, len(costs))) * costs * (most == 0))
        columns, weights, row_lower, row_upper = zip(*self.rows, strict=True)
        starts = np.cumsum([0, *map(len, columns)])
        entries = np.concatenate(weights), np.concatenate(columns), starts
        return from_arrays(
            sparse.csr_array(entries, shape=(len(columns), len(costs))),
            lower=costs - below,
            upper=costs + above,
            row_lower=row_lower,
            row_upper=row_upper,
            sense=sense,
            bounds=(0, np.where(most > 0, most, 1)),
            integer=most == 0,
        )


def _distances(rng: Rng, sources: int, targets: int) -> Floats:
    one, other = 1000 * rng.random((sources, 1, 2)), 1000 * rng.random((targets, 2))
    return 1 + np.linalg.norm(one - other, axis=2)


def _edges(rng: Rng, nodes: int, count: int) -> Indices:
    return rng.permutation([*combinations(range(nodes), 2)])[:count]


def portfolio(rng: Rng, projects: int = 70, budgets: int = 3, links: int = 23) -> LinearProgram:
    """Each budget is a third of its outlays. A project may need another, or exclude it."""
    model, outlays = _Model(rng), rng.integers(10, 100, (budgets, projects))
    x = model.variables(outlays.sum(axis=0) * rng.uniform(0.6, 1.6, projects))
    for row in outlays:
        model.row(x, row, most=row.sum() // 3)
    pairs = rng.permuted(_edges(rng, projects, links), axis=1)
    model.needs(pairs[::2])
    for pair in pairs[1::2]:
        model.row(pair, most=1)
    return model.program("max")


def facilities(rng: Rng, sites: int = 15, customers: int = 40) -> LinearProgram:
    """Each customer is served by one open site."""
    model = _Model(rng)
    opened = model.variables(rng.integers(500, 1500, sites))
    for serving in model.variables(_distances(rng, customers, sites)):
        model.row(serving, least=1, most=1)
        model.needs(zip(serving, opened, strict=True))
    return model.program()


def plants(rng: Rng, sites: int = 8, customers: int = 20, split: bool = False) -> LinearProgram:
    """Facility location with capacities. With `split`, several sites may share a customer."""
    model, demands = _Model(rng), rng.integers(5, 35, customers)
    capacities = np.rint(rng.uniform(1.5, 4.5, sites) * demands.sum() / sites)
    opened = model.variables(rng.uniform(80, 120, sites) * np.sqrt(capacities))
    serving = model.variables(_distances(rng, customers, sites) * demands[:, None] / 20, split)
    for row in serving:
        model.row(row, least=1, most=1)
    for site, column in enumerate(serving.T):
        model.row([*column, opened[site]], [*demands, -capacities[site]], most=0)
    return model.program()


def split_plants(rng: Rng) -> LinearProgram:
    return plants(rng, sites=25, customers=50, split=True)


def auction(rng: Rng, bids: int = 200, goods: int = 60) -> LinearProgram:
    """Set packing: each bid is on two to five goods, and each good is sold once at most."""
    model, sizes = _Model(rng), rng.integers(2, 6, bids)
    x = model.variables(sizes * rng.uniform(50, 100, bids))
    wanted = rng.permuted(np.arange(goods) < sizes[:, None], axis=1)
    for good in wanted.T:
        model.row(x[good], most=1)
    return model.program("max")


def crews(rng: Rng, duties: int = 500, flights: int = 40) -> LinearProgram:
    """Set partitioning: each flight is in exactly one duty. A duty of one flight is dear."""
    model, sizes = _Model(rng), rng.integers(2, 7, duties)
    x = model.variables(100 + sizes * rng.uniform(50, 100, duties))
    alone = model.variables(np.full(flights, 400))
    flown = rng.permuted(np.arange(flights) < sizes[:, None], axis=1)
    for flight, single in zip(flown.T, alone, strict=True):
        model.row([*x[flight], single], least=1, most=1)
    return model.program()


def network(
    rng: Rng, nodes: int = 12, links: int = 24, goods: int = 6, split: bool = False
) -> LinearProgram:
    """Fixed-charge flows: each good takes one path, or with `split` several, over arcs to build."""
    model, ring = _Model(rng), np.c_[np.arange(nodes), np.roll(np.arange(nodes), 1)]
    pairs = np.unique(np.sort(np.vstack([ring, _edges(rng, nodes, links - nodes)])), axis=0)
    tails, heads = np.vstack([pairs, pairs[:, ::-1]]).T
    lengths, amounts = rng.integers(20, 100, len(tails)), rng.integers(2, 10, goods)
    built = model.variables(8 * lengths * rng.uniform(0.5, 1.5, len(tails)))
    flows = model.variables(amounts[:, None] * lengths / 2, split)
    for flow in flows:
        supply = rng.permutation([1, -1, *[0] * (nodes - 2)])
        for node, net in enumerate(supply):
            signs = (tails == node) * 1.0 - (heads == node)
            model.row(flow[signs != 0], signs[signs != 0], net, net)
        model.needs(zip(flow, built, strict=True))
    for arc, column in enumerate(flows.T):
        model.row([*column, built[arc]], [*amounts, -(amounts.sum() // 2)], most=0)
    return model.program()


def split_network(rng: Rng) -> LinearProgram:
    return network(rng, nodes=14, links=30, goods=8, split=True)


def stable_set(rng: Rng, nodes: int = 90, edges: int = 400) -> LinearProgram:
    """No two chosen nodes are neighbours."""
    model = _Model(rng)
    model.variables(rng.integers(50, 100, nodes))
    for edge in _edges(rng, nodes, edges):
        model.row(edge, most=1)
    return model.program("max")


def colouring(rng: Rng, nodes: int = 14, edges: int = 35, colours: int = 6) -> LinearProgram:
    """Neighbours get different colours. Only using a colour costs, so most solutions have twins."""
    model = _Model(rng)
    used = model.variables(np.full(colours, 100))
    coloured = model.variables(np.zeros((nodes, colours)))
    for row in coloured:
        model.row(row, least=1, most=1)
        model.needs(zip(row, used, strict=True))
    for edge in _edges(rng, nodes, edges):
        for colour in range(colours):
            model.row([*coloured[edge, colour], used[colour]], [1, 1, -1], most=0)
    return model.program()


def tour(rng: Rng, cities: int = 11) -> LinearProgram:
    """A travelling salesman on one-way roads, with a row against every shorter round trip."""
    model = _Model(rng)
    tails, heads = np.array([*permutations(range(cities), 2)]).T
    x = model.variables(rng.integers(100, 200, len(tails)))
    for city in range(cities):
        model.row(x[tails == city], least=1, most=1)
        model.row(x[heads == city], least=1, most=1)
    for size in range(2, cities // 2 + 1):
        for some in combinations(range(cities), size):
            model.row(x[np.isin(tails, some) & np.isin(heads, some)], most=size - 1)
    return model.program()


PROGRAMS: dict[str, Callable[[Rng], LinearProgram]] = {
    make.__name__: make
    for make in (
        *(portfolio, facilities, plants, auction, crews, network, stable_set, colouring, tour),
        *(split_plants, split_network),
    )
}
