"""The formats and the options that each takes. It imports nothing, so `--help` can use it."""

OPTIONS = {
    "scp": (),
    "kp": (),
    "mkp": (),
    "gap": (),
    "bip": (),
    "mps": ("intervals", "decimal"),
    "lp": ("intervals", "decimal"),
    "arcs": ("root", "objective", "decimal"),
    "instance": ("objective",),
}
FORMATS = tuple(OPTIONS)
OBJECTIVES = ("induced", "worst-case")
DECIMALS = ("point", "comma")
