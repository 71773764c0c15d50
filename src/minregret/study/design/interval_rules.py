"""The rules of `generators.intervals`. It imports nothing, so `--help` can use it."""

INTERVAL_RULES = ("integer", "truncated", "author", "real")
