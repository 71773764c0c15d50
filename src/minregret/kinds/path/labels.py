"""The best path of a graph without cycles, by dynamic programming over its beginnings.

Nodes are taken in topological order. A *label* is the beginning of a path. For each node that an
arc has reached, it holds a *lead*: the path's upper cost less the adversary's distance to that
node. The leads decide the regret of every continuation, so a label is dropped if another label with
the same end has no greater lead anywhere.
"""

from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

import numpy as np

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.limits import Deadline
from minregret.kinds.path.problem import ShortestPath

# The most labels that may end at one node, and the most leads of all labels together.
MOST_LABELS, MOST_LEADS = 5000, 2_000_000


@dataclass(frozen=True, eq=False)
class _Labels:
    leads: Floats  # a column for each node that is reached and not yet taken
    ends: Indices
    steps: Indices  # each label's last entry in the list of (arc, earlier entry)

    def only(self, rows: Indices | Mask) -> "_Labels":
        return _Labels(self.leads[rows], self.ends[rows], self.steps[rows])


def best_path(problem: ShortestPath, deadline: Deadline) -> Mask | None:
    """The path of least regret, or None if there is a cycle, too many labels or no time left."""
    try:
        order = list(_sorter(problem).static_order())
    except CycleError:
        return None
    labels = _Labels(np.zeros((1, 1)), np.array([problem.root]), np.array([0]))
    reached, steps = [problem.root], [np.array([[-1, -1]])]
    for node in order[order.index(problem.root) : order.index(problem.target)]:
        if node not in reached:
            continue
        here, arcs = labels.only(labels.ends == node), np.flatnonzero(problem.tails == node)
        if len(here.ends) > MOST_LABELS or labels.leads.size > MOST_LEADS or deadline.expired:
            return None
        here, others = here.only(_undominated(here.leads)), labels.only(labels.ends != node)
        taken, count = np.tile(arcs, len(here.ends)), sum(map(len, steps))
        steps.append(np.c_[taken, here.steps.repeat(len(arcs))])
        labels = _Labels(
            np.vstack([others.leads, here.leads.repeat(len(arcs), axis=0)]),
            np.append(others.ends, problem.heads[taken]),
            np.append(others.steps, count + np.arange(len(taken))),
        )
        taken = np.append(np.full(len(others.ends), -1), taken)
        labels = _past(problem, node, arcs, labels, taken, reached)
    done = labels.only(labels.ends == problem.target)
    step, history = (
        done.steps[done.leads[:, reached.index(problem.target)].argmin()],
        np.vstack(steps),
    )
    path = np.zeros(problem.size, dtype=bool)
    while step > 0:
        arc, step = history[step]
        path[arc] = True
    return path


def _sorter(problem: ShortestPath) -> TopologicalSorter[int]:
    sorter = TopologicalSorter[int]()
    for tail, head in zip(problem.tails.tolist(), problem.heads.tolist(), strict=True):
        sorter.add(head, tail)
    return sorter


def _past(
    problem: ShortestPath,
    node: int,
    arcs: Indices,
    labels: _Labels,
    taken: Indices,
    reached: list[int],
) -> _Labels:
    """The labels with their leads carried past `node`. This also updates `reached`.

    `taken` has the arc out of the node that each label has just taken, or -1 if it took none.
    """
    leads = labels.leads + np.where(taken < 0, 0, problem.upper[taken])[:, None]
    own, new = leads[:, reached.index(node)], set(problem.heads[arcs].tolist()) - set(reached)
    leads = np.c_[np.delete(leads, reached.index(node), 1), np.full((len(own), len(new)), -np.inf)]
    reached.remove(node)
    reached += sorted(new)
    for arc in arcs:
        column = leads[:, reached.index(problem.heads[arc])]
        costs = np.where(taken == arc, problem.upper[arc], problem.lower[arc])
        np.maximum(column, own - costs, out=column)
    return _Labels(leads, labels.ends, labels.steps)


def _undominated(leads: Floats) -> Indices:
    waiting, kept = np.argsort(leads.sum(axis=1), kind="stable"), []
    while len(waiting):
        kept.append(waiting[0])
        waiting = waiting[(leads[waiting] < leads[waiting[0]]).any(axis=1)]
    return np.array(kept, dtype=np.int64)
