"""The script that every rule runs. It finds this package without PYTHONPATH.

That variable would also reach conda, the users' own rules and every other Python that they start.
"""

import runpy
import sys
from pathlib import Path

if __name__ == "__main__":
    sources = Path(__file__).parents[3]
    is_checkout = (sources.parent / "Snakefile").is_file() and sources.name == "src"
    # An installed package lies among libraries, which must not hide those of a conda environment.
    sys.path.insert(0 if is_checkout else len(sys.path), str(sources))
    runpy.run_module("minregret.study.jobs", run_name="__main__", alter_sys=True)
