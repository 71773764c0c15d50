"""Time `exact` on general 0-1 and mixed programs. With --peer, mmrbipy gets the 0-1 ones too."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from minregret.benchmark import peer, series
from minregret.benchmark.models import PROGRAMS
from minregret.benchmark.suite import Instance
from minregret.benchmark.summary import markdown, shifted_geometric_mean
from minregret.benchmark.trials import Trial
from minregret.inputs.files.instance import Instance as Stored
from minregret.inputs.files.writing import bip_text


def _peer(name: str, problem: Any, time_limit: float) -> Trial:
    """It reads the program from a file in the format bip."""
    with TemporaryDirectory() as folder:
        (path := Path(folder, "bip", name)).parent.mkdir()
        path.write_text(bip_text(problem))
        trial = peer.run_peer(Instance(path), time_limit)
    return replace(trial, instance=name, checksum=Stored(problem).checksum)


def table(trials: Sequence[Trial]) -> str:
    ours, theirs = (series.by_family(trials, solver) for solver in ("exact", peer.NAME))
    rows = [
        [f"`{family}`", series.outcomes(runs), series.outcomes(theirs.get(family, []))]
        for family, runs in ours.items()
    ]
    if theirs:
        raced = [[run for family in theirs for run in side[family]] for side in (ours, theirs)]
        means = list(map(shifted_geometric_mean, raced))
        proved = (f"{sum(run.solved for run in runs)} of {len(runs)}" for runs in raced)
        rows.append(["0-1 programs proved", *proved])
        rows.append(["Their mean time", *(f"{mean:.2f} s" for mean in means)])
        rows.append(["Speed-up", f"{means[1] / means[0]:.1f}", ""])
    return markdown(["Program", "`exact`", peer.NAME], rows)


def main() -> None:
    parser = series.parser_for(__doc__, time_limit=60, replicates=2)
    parser.add_argument("--peer", action="store_true")
    arguments = parser.parse_args()

    def solvers(problem: Any) -> dict[str, series.Solver]:
        is_raced = arguments.peer and not len(problem.further_costs)
        return {"exact": series.exact} | ({peer.NAME: _peer} if is_raced else {})

    series.run(series.generated(dict(PROGRAMS), arguments), solvers, table, arguments)


if __name__ == "__main__":
    main()
