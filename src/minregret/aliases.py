"""The released names of modules that have moved. Importing one gives the module itself."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import InspectLoader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import CodeType, ModuleType
from typing import Any

# A module that was split has several successors, and a package that was dissolved has none.
MOVED = {
    "algorithms.compiled_master": "programs.compiled_master programs.master_tree",
    "algorithms.dual_model": "programs.dual_model",
    "algorithms.exact_program": "programs.exact",
    "algorithms.exact_tree": "trees.exact",
    "algorithms.exact_worst_case": "trees.exact_worst_case",
    "algorithms.fix_and_optimize": "fixing",
    "algorithms.flow_model": "trees.flow_model",
    "algorithms.master": "programs.master",
    "algorithms.program_relaxation": "programs.relaxation",
    "algorithms.tree_descent": "trees.descent",
    "algorithms.tree_relaxation": "trees.relaxation",
    "algorithms.tree_root": "trees.root",
    "catalogue": "registry",
    "formulations": "",
    "formulations.blocks": "solvers.blocks",
    "formulations.compact_tree": "trees.compact_model",
    "formulations.compilation": "solvers.compilation",
    "formulations.depth_cuts": "trees.depth_cuts",
    "formulations.priced_flows": "trees.priced_flows",
    "formulations.program": "programs.models",
    "formulations.tree": "trees.multi_commodity",
    "formulations.worst_case": "trees.worst_case_models",
    "kernels": "",
    "kernels.branching": "engine.kernels.branching",
    "kernels.compiling": "engine.kernels.compiling",
    "kernels.covering": "engine.kernels.covering",
    "kernels.covers": "engine.kernels.covers",
    "kernels.cut_pool": "engine.kernels.cut_pool",
    "kernels.depth_first": "engine.kernels.depth_first",
    "kernels.knapsack": "engine.kernels.knapsack",
    "kernels.relaxation": "engine.kernels.relaxation",
    "kernels.rounding": "solvers.duality",
    "kernels.simplex": "engine.kernels.simplex",
    "kernels.storage": "engine.kernels.storage",
    "kernels.tableau": "engine.kernels.tableau",
    "oracles": "",
    "oracles.base": "problems.oracle",
    "oracles.compiled": "programs.compiled_solver",
    "oracles.covering": "programs.covering",
    "oracles.deepening": "engine.deepening",
    "oracles.general": "programs.general_solver",
    "oracles.knapsack": "programs.knapsack",
    "oracles.program": "programs.oracle",
    "oracles.structured": "programs.structured",
    "oracles.tree": "trees.oracle",
    "oracles.worst_case": "trees.worst_case_oracle",
    "problems.structure": "programs.structure",
    "problems.tree_bounds": "trees.bounds",
    "problems.tree_spreads": "trees.spreads",
    "solvers.branch_and_bound": "engine.branch_and_bound",
    "solvers.model_files": "formats.models",
    "study.archive": "",
    "study.archive.exhibits": "study.report.exhibits",
    "study.archive.store": "study.store.archive",
    "study.catalogue": "study.design.families",
    "study.claims": "study.analysis.claims",
    "study.claims.measures": "study.analysis.claims.measures",
    "study.claims.orderings": "study.analysis.claims.orderings",
    "study.claims.principles": "study.analysis.claims.principles",
    "study.claims.significance": "study.analysis.claims.significance",
    "study.claims.statements": "study.analysis.claims.statements",
    "study.claims.thresholds": "study.analysis.claims.thresholds",
    "study.claims.verdicts": "study.analysis.claims.verdicts",
    "study.collection": "study.analysis.collection",
    "study.config": "study.design.config",
    "study.consistency": "study.store.consistency",
    "study.dataset": "study.analysis.dataset",
    "study.fingerprint": "study.store.fingerprint",
    "study.generators": "study.design.generators",
    "study.grid": "study.design.grid",
    "study.layout": "study.store.layout study.design.sources study.design.grid",
    "study.machine": "study.store.machine",
    "study.marks": "study.analysis.marks",
    "study.outcomes": "study.analysis.outcomes",
    "study.outputs": "study.design.outputs",
    "study.own_families": "study.design.own_families",
    "study.presentation": "study.report.presentation",
    "study.records": "study.store.records study.design.sources",
    "study.statistics": "study.analysis.statistics",
    "study.thesis_grid": "study.design.thesis_grid study.analysis.comparable",
    "study.validation": "study.design.validation",
    "watchdog": "runtime.watchdog runtime.worker runtime.children",
}
_SUCCESSORS = {
    f"minregret.{old}": [f"minregret.{name}" for name in new.split()] for old, new in MOVED.items()
}


def successors(dotted: str) -> list[str]:
    """What an old module, or a name in one, may be called now."""
    parts = dotted.split(".")
    for length in range(len(parts), 1, -1):
        if (old := ".".join(parts[:length])) in _SUCCESSORS:
            return [new + dotted.removeprefix(old) for new in _SUCCESSORS[old]]
    return []


class Aliases(MetaPathFinder, InspectLoader):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in _SUCCESSORS:
            return None
        return ModuleSpec(name, self, is_package=not _SUCCESSORS[name])

    def exec_module(self, module: ModuleType) -> None:
        homes = [import_module(name) for name in _SUCCESSORS[module.__name__]]
        if len(homes) == 1:
            sys.modules[module.__name__] = homes[0]
            return
        for home in reversed(homes):
            vars(module).update({k: v for k, v in vars(home).items() if not k.startswith("_")})

    def get_code(self, name: str) -> CodeType | None:
        """For `python -m` with an old name."""
        spec: Any = find_spec(_SUCCESSORS[name][0])
        return spec.loader.get_code(spec.name)

    def get_source(self, name: str) -> None:
        return None
