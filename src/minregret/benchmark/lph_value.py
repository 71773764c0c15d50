"""Score the archive's LPH solutions on OR-Library by LPH's own objective, beside their regret."""

import argparse
import statistics
import sys
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import cast

from minregret.core.arrays import Mask
from minregret.core.limits import Deadline
from minregret.errors import InputError
from minregret.kinds.program.problem import BinaryProgram
from minregret.solvers.highs_mip import solve_mip
from minregret.study.analysis.collection import dataset_of
from minregret.study.analysis.outcomes import cases_of
from minregret.study.design.families import ORLIB
from minregret.study.store.archive import Archive
from minregret.study.store.building import build
from minregret.uncertainty.intervals import induced_scenario


def model_value(problem: BinaryProgram, solution: Mask) -> float:
    """The regret against a fractional adversary, which LPH minimises (section 4.2.3)."""
    costs = induced_scenario(problem, solution)
    adversary = replace(problem.model.relaxed(), cost=costs, offset=0.0)
    return float(costs[solution].sum() - solve_mip(adversary, Deadline()).bound)


def deviations(archive: Archive, orlib_dir: Path) -> dict[str, list[tuple[float, float]]]:
    """For each row of Table 6.5: each solution's deviation by its regret, and by that value."""
    recipes = {r.name: r for r in archive.plan.recipes.values() if r.family == ORLIB}
    rows = defaultdict(list)
    for case in cases_of(dataset_of(archive, archive.manifest.provenance), ORLIB):
        recipe = recipes[case.facts.instance]
        record = archive.records.get((recipe.key, "lph"))
        if record is None or record.solution is None or case.facts.stand_in:
            continue
        source = orlib_dir / f"{recipe.download}.txt"
        instance = build(recipe.builder, recipe.task, source)
        if instance.checksum != record.instance_checksum:
            raise InputError(f"it does not give the archive's {recipe.name}", source)
        problem = cast(BinaryProgram, instance.problem)
        value = model_value(problem, problem.vector(record.solution))
        by_regret, by_value = case.deviation("lph"), case.deviation_of(value)
        if by_regret is not None and by_value is not None:
            rows[f"b = {case.facts.b}, set {case.facts.set}"].append((by_regret, by_value))
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orlib-dir", type=Path, required=True)
    parser.add_argument("--archive", type=Path, default=Path("results/archive"))
    arguments = parser.parse_args()
    rows = deviations(Archive.whole(arguments.archive), arguments.orlib_dir)
    if not rows:
        raise InputError("it has no LPH solution on OR-Library's files", arguments.archive)
    for name, pairs in sorted(rows.items()):
        by_regret, by_value = map(statistics.mean, zip(*pairs, strict=True))
        print(f"{name}: {by_regret:.1f}% by its regret, {by_value:.1f}% by its model's value")


if __name__ == "__main__":
    try:
        main()
    except (InputError, OSError) as error:
        sys.exit(f"error: {error}")
