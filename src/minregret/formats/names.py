"""The formats and the options that each takes. It imports nothing, so `--help` can use it."""

_GRAPH = ("problem", "root", "target", "objective", "decimal")
OPTIONS = {
    "scp": (),
    "kp": (),
    "mkp": (),
    "gap": (),
    "bip": (),
    "mps": ("intervals", "decimal", "sense"),
    "lp": ("intervals", "decimal", "sense"),
    "arcs": _GRAPH,
    "tntp": (*_GRAPH, "intervals", "spread"),
    "dimacs": (*_GRAPH, "intervals", "spread"),
    "instance": ("objective",),
}
FORMATS = tuple(OPTIONS)
OBJECTIVES = ("induced", "worst-case")
PROBLEMS = ("tree", "path", "spanning-tree")
SENSES = ("min", "max")
COMPRESSIONS = (".gz", ".bz2", ".xz", ".zip")
DECIMALS = ("point", "comma")
