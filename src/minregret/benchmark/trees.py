"""Time `exact` on the true regret of trees: graphs of the thesis's sizes, and road networks."""

import statistics
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import minregret
from minregret.benchmark import series
from minregret.benchmark.summary import markdown
from minregret.benchmark.trials import Trial
from minregret.study.design.generators import layered_graph, random_graph

ROAD_SPREAD = 0.3
RANDOM = [(100, 0.5, 0.3), (100, 0.5, 0.6), (100, 0.5, 0.9), (200, 0.25, 0.6), (300, 0.5, 0.3)]
LAYERED = [(102, 50, 0.3), (102, 25, 0.9), (102, 10, 0.3), (152, 50, 0.6), (202, 10, 0.6)]
GRAPHS: dict[str, series.Maker] = {
    **{"random-n{}-d{}-b{}".format(*each): partial(random_graph, *each) for each in RANDOM},
    **{"layered-n{}-w{}-b{}".format(*each): partial(layered_graph, *each) for each in LAYERED},
}


def table(trials: Sequence[Trial]) -> str:
    rows, exact = [], 0
    for trial in trials:
        is_exact = trial.record is not None and trial.record.regret_at_least == trial.regret
        regret, exact = "at most " * (not is_exact) + f"{trial.regret:,.6g}", exact + is_exact
        name = trial.instance.removesuffix("-r1")
        rows.append([f"`{name}`", f"{trial.lower_bound:,.6g}", regret, series.outcomes([trial])])
    proved, gap = sum(t.solved for t in trials), statistics.mean(t.gap for t in trials)
    rows.append(
        [f"All {len(trials)}", "", f"{exact} exact", f"{proved} proved, mean gap {gap:.1%}"]
    )
    return markdown(["Graph", "Lower bound", "Regret", "Time to the proof, or gap"], rows)


def main() -> None:
    parser = series.parser_for(__doc__, time_limit=30, replicates=1)
    parser.add_argument("--roads", type=Path, nargs="+", default=[], metavar="FILE")
    arguments = parser.parse_args()
    graphs = series.generated(GRAPHS, arguments)
    problems = [(name, graph.with_objective("worst-case")) for name, graph in graphs]
    for path in arguments.roads:
        roads = minregret.read(path, spread=ROAD_SPREAD, root=1, reachable=True)
        problems.append((path.stem.removesuffix("_net"), roads))
    series.run(problems, lambda problem: {"exact": series.exact}, table, arguments)


if __name__ == "__main__":
    main()
