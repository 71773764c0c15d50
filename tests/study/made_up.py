"""Made-up run records, for the tests of tables, statistics, figures, claims and the report."""

import random
from dataclasses import replace
from pathlib import Path

import yaml

from minregret.study.analysis.dataset import MISSING, Dataset, Provenance, Run
from minregret.study.design.families import ORLIB, THESIS_FAMILIES
from minregret.study.design.thesis_grid import SHAPE_FIELDS, instance_counts

ROOT = Path(__file__).resolve().parents[2]
PUBLISHED = ROOT / "resources" / "published"
_FILE = yaml.safe_load((ROOT / "config" / "config.yaml").read_text())
_SCALES = _FILE.pop("scales")
CONFIG = _FILE | _SCALES["thesis"]

HOSTILE_FAMILY = "=1+1 <script>alert(1)</script> ../a|b *c* \\input{x} $&%#_^~"
HOSTILE_INSTANCE = '@SUM(A1),"x"\n<img src=x onerror=alert(1)> [a](b) \\end{table} é--字'

# A study that agrees with the thesis: each algorithm's regret and time, for an optimum of 1000.
REGRETS = {"sba": 1060, "lph": 1300, "vnd": 1010, "fo-sba": 1020, "fo-lr": 1040, "ids": 1002}
SECONDS = {"bld": 40, "eb": 90, "bc": 9, "milp": 60, "sba": 0.3, "vnd": 200, "exact": 1}
CUTS = {"bld": 20, "bc": 40, "eb": 300}


def dataset(runs, **settings):
    provenance = Provenance("0123abc", {"scip": "10.0"}, "2026-01-02T03:04:05Z")
    return Dataset(CONFIG | settings, provenance, tuple(runs))


def run(algorithm, instance="a", regret=100, **fields):
    """A finished, certified run on an OR-Library instance, unless `fields` say otherwise."""
    defaults = {
        "family": "orlib",
        "kind": "program",
        "status": "feasible",
        "b": 0.3,
        "set": 4,
        "variables": 1000,
        "seconds": 1.0,
        "time_limit": 3600,
        "lower_bound": regret if fields.get("status") == "optimal" else 0,
        "regret_at_least": regret,
        "certified": regret is not None,
    }
    return Run(algorithm=algorithm, instance=instance, regret=regret, **(defaults | fields))


def with_regret(record, regret):
    return replace(record, regret=regret, regret_at_least=regret)


def stopped(record, time_limit=3600):
    return replace(
        record, status="time_limit", seconds=time_limit, time_limit=time_limit, lower_bound=0
    )


def without_result(record, status=MISSING):
    empty = dict.fromkeys(("regret", "regret_at_least", "lower_bound", "seconds", "cuts", "kept"))
    empty |= dict.fromkeys(("preprocess_seconds", "worst_case"))
    return replace(record, status=status, certified=False, **empty)


def thesis_runs(families=THESIS_FAMILIES, replicates=None):
    """Every run of the thesis's grid, with seeded noise on results that agree with the thesis."""
    runs = []
    for family in families:
        rng = random.Random(family.name)
        algorithms = family.exact + family.heuristics + family.added
        algorithms += ("fo-lr-full",) * (family == ORLIB)
        for setting, count in instance_counts(family).items():
            fields = {"set": None} | dict(zip((*SHAPE_FIELDS[family], "b"), setting, strict=True))
            for number in range(replicates or count):
                name = "_".join(map(str, (family.name, *setting, number)))
                runs += [_typical(family, name, each, fields, rng) for each in algorithms]
    return runs


def _typical(family, instance, algorithm, fields, rng):
    excess = REGRETS.get(algorithm, 1000) - 1000
    if family.is_tree and algorithm == "fo-lr":
        excess = 1
    b = fields["b"]
    effort = {"orlib": b**2, "shunji": 0.02 / fields.get("density", 1), "layered": 0.3 / b}
    seconds = SECONDS.get(algorithm, 3) * effort.get(family.name, 1) * rng.uniform(0.8, 1.25)
    results = {"cpu": "Made-up CPU", "cpu_seconds": seconds, "seconds": seconds}
    if algorithm in CUTS:
        results["cuts"] = CUTS[algorithm] + rng.randrange(10)
    if algorithm.startswith("fo-"):
        first = 0.8 if algorithm == "fo-sba" else 0.2
        results |= {
            "kept": {"fo-sba": 30, "fo-lr": 45, "fo-lr-full": 70}[algorithm] + rng.randrange(12),
            "preprocess_seconds": first * seconds,
            "solve_seconds": (1 - first) * seconds,
        }
    if family.is_tree:
        results |= {"kind": "tree", "objective": "induced", "worst_case": 1500 + 2 * excess}
    return run(
        algorithm,
        instance,
        1000 + round(excess * (0.9 + 0.3 * rng.expovariate(1) ** 2)),
        family=family.name,
        status="optimal" if algorithm in (*family.exact, "exact") else "feasible",
        **fields,
        **results,
    )


def own_dataset(name, kind, instances, extra=(), objective="induced"):
    """A user's own family, on which the config also runs the algorithms `extra`."""
    (model,) = [f for f in THESIS_FAMILIES[1:3] if f.is_tree == (kind == "tree")]
    rng = random.Random(0)
    runs = [
        replace(
            _typical(model, instance, algorithm, {"b": 0.3, "set": None}, rng),
            family=name,
            b=None,
            objective=objective if model.is_tree else None,
        )
        for instance in instances
        for algorithm in (*model.exact, *model.heuristics, *model.added, *extra)
    ]
    own = {name: {"kind": kind, "files": list(instances), "objective": objective}}
    return dataset(runs, families=[], own_families=own, algorithms=[*CONFIG["algorithms"], *extra])
