"""Tiny seeded programs with large coefficients that differ by 1, and their regrets in fractions."""

import itertools
from fractions import Fraction

import numpy as np

import minregret

STYLES = (
    *("integers", "negative", "continuous", "big-m", "decimals", "open", "binary"),
    *("fine sides", "far", "far integer", "fine weights"),
)


def near_ties(style, exponent, seed, idle=0):
    """The problem, and the regret of each of its solutions. Some have none.

    Every other one is a maximisation. `idle` 0-1 variables that only cost make it large.
    """
    rng = np.random.default_rng([seed, exponent, STYLES.index(style)])
    size, count = (17, 0) if style == "binary" else (rng.integers(2, 4), 2)
    least = -rng.integers(0, 5, count) * (style == "negative")
    most = least + rng.integers(3, 10, count)
    shape = rng.integers(1, 3), size + count
    matrix = rng.integers(1, 6, shape) * 10**exponent + rng.integers(-1, 2, shape)
    if style in ("negative", "big-m"):
        matrix *= rng.choice([-1, 1, 1], shape)
    if style == "big-m":
        matrix[:, size:] = rng.integers(-3, 4, (shape[0], count))
    if style == "fine sides":  # small whole coefficients, and sides that they just miss
        matrix = rng.integers(1, 6, shape) * 10**exponent
    if style == "fine weights":  # only the continuous variable's coefficients have many digits
        matrix[:, :-1] = rng.integers(1, 6, (shape[0], shape[1] - 1)) * 10**exponent
    if style.startswith("far"):  # small coefficients, and a last variable of any size
        matrix, most[-1] = rng.integers(1, 6, shape), 10**exponent
        matrix[:, -1] = matrix[0, -1]
    planted = np.append(rng.integers(0, 2, size), rng.integers(least, most + 1))
    sides = matrix @ planted + rng.choice([-1, 0, 0, 0, 0, 1], shape[0])
    senses = rng.choice([0, 0, -1, 1], shape[0])  # equal, at most, at least
    if style == "open":  # the first row alone limits the integers
        senses[0], most = min(senses[0], 0), sides[0] // matrix[0, size:]
    lower = rng.integers(-3, 9, size + count)
    upper = lower + np.append(rng.integers(1, 8, size), np.zeros(count, dtype=int))
    integer = np.ones(size + count, dtype=bool)
    is_continuous = style.startswith("fine") or style in ("continuous", "far")
    is_continuous |= style == "big-m" and seed % 3 > 0
    integer[-1] = not is_continuous
    unit = 10**exponent if style.startswith(("decimals", "fine")) else 1
    ends = np.pad([lower, upper], ((0, 0), (0, idle)), constant_values=1)
    ends = -ends[::-1] if seed % 2 else ends
    problem = minregret.from_arrays(
        np.pad(matrix / unit, ((0, 0), (0, idle))),
        lower=ends[0],
        upper=ends[1],
        sense="max" if seed % 2 else "min",
        row_lower=np.where(senses < 0, -np.inf, sides / unit),
        row_upper=np.where(senses > 0, np.inf, sides / unit),
        bounds=(
            np.r_[np.zeros(size), least, np.zeros(idle)],
            np.r_[np.ones(size), most + (np.inf if style == "open" else 0), np.ones(idle)],
        ),
        integer=np.append(integer, np.ones(idle, dtype=bool)),
    )
    ranges = [range(2)] * size + [range(a, b + 1) for a, b in zip(least, most, strict=True)]
    if is_continuous or style == "far integer":
        points = _vertices(matrix, sides, ranges, integer[-1])
    else:
        points = np.stack(np.meshgrid(*ranges), axis=-1).reshape(-1, len(ranges))
    excess = points @ matrix.T - sides
    points = points[((excess == 0) | (excess * senses > 0)).all(axis=1)]
    return problem, _Regrets(points, size, lower, upper)


def _vertices(matrix, sides, ranges, is_whole):
    """The last column is at a bound, or as near as it can be to where a row holds with equality."""
    points, ends = [], [ranges[-1][0], ranges[-1][-1]]
    for rest in itertools.product(*ranges[:-1]):
        left = zip((sides - matrix[:, :-1] @ rest).tolist(), matrix[:, -1].tolist(), strict=True)
        values = ends + [Fraction(*each) for each in left if each[1]]
        if is_whole:
            values = [value // 1 + step for value in values for step in (0, 1)]
        points += [[*rest, value] for value in values if ends[0] <= value <= ends[1]]
    return np.array(points, dtype=object)


class _Regrets:
    def __init__(self, points, size, lower, upper):
        self.x, self._rest = points[:, :size].astype(int), points[:, size:] @ lower[size:]
        self._lower, self._upper = lower[:size], upper[:size]

    def _values(self, x):
        return self.x @ np.where(x, self._upper, self._lower) + self._rest

    def of(self, x):
        values = self._values(x)
        return values[(self.x == x).all(axis=1)].min() - values.min()

    def least(self):
        """Each adversary bounds every regret from below, so few need to be computed."""
        bounds = np.zeros(len(self.x), dtype=self._rest.dtype)
        while (regret := self.of(x := self.x[bounds.argmin()])) > bounds.min():
            rival = self._values(x).argmin()
            y, rest = self.x[rival], self._rest - self._rest[rival]
            against = self.x @ (self._upper - (self._upper - self._lower) * y) - self._lower @ y
            bounds = np.maximum(bounds, against + rest)
        return regret


def check(style, exponent, seed, algorithm="exact", time_limit=None, idle=0):
    problem, regrets = near_ties(style, exponent, seed, idle)
    result = minregret.solve(problem, algorithm, time_limit)
    if len(regrets.x) == 0:
        assert result.status == "infeasible"
        return
    slack = 0 if problem.integral else 1e-6 + 1e-14 * 10**exponent * (style == "far")
    is_proof = algorithm in ("exact", "bld", "eb", "bc")
    assert result.status == "optimal" or (result.status == "feasible" and not is_proof)
    x, others = np.split(result.x, [regrets.x.shape[1]])
    assert abs(result.regret - regrets.of(x) - others.sum()) <= slack
    assert result.lower_bound <= regrets.least() + slack
