"""The formats and the options that each takes. It imports nothing, so `--help` can use it."""

_GRAPH = ("problem", "root", "target", "objective", "decimal", "sheet", "reachable")
OPTIONS = {
    "scp": (),
    "kp": (),
    "mkp": (),
    "gap": (),
    "bip": (),
    "mps": ("intervals", "decimal", "sense", "sheet"),
    "lp": ("intervals", "decimal", "sense", "sheet"),
    "arcs": (*_GRAPH, "undirected", "exact_names"),
    "tntp": (*_GRAPH, "intervals", "spread"),
    "dimacs": (*_GRAPH, "intervals", "spread"),
    "instance": ("objective",),
}
FORMATS = tuple(OPTIONS)
OBJECTIVES = ("induced", "worst-case")
PROBLEMS = ("tree", "path", "spanning-tree")
SENSES = ("min", "max")
COMPRESSIONS = (".gz", ".bz2", ".xz", ".zip")
WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
DECIMALS = ("point", "comma")
