"""Captions for `snakemake --report`, which wants one reStructuredText file for each figure."""

import re
from collections.abc import Mapping
from pathlib import Path


def write_captions(captions: Mapping[str, str], folder: Path) -> dict[str, str]:
    """The path of each figure's caption. A family's name in it is neither Jinja nor markup."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = {name: folder.absolute() / f"{name}.rst" for name in captions}
    for name, path in paths.items():
        path.write_text(re.sub(r"[^\w ]|_", r"\\\g<0>", captions[name]) + "\n", encoding="utf-8")
    return {name: str(path) for name, path in paths.items()}
