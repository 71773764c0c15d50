# Chapter 6 of the thesis: download, generate, solve, certify, collect, present.
#
# config/config.yaml drives it, and docs/workflow.md is its manual.

import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.27")
SOURCES = Path(workflow.snakefile).parent / "src"
if (SOURCES / "minregret").is_dir():  # a checkout runs its own code
    sys.path.insert(0, str(SOURCES))


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/instances.smk"
include: "workflow/rules/solve.smk"
include: "workflow/rules/tables.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/archive.smk"


rule all:
    """Every table and figure, and the report."""
    default_target: True
    input:
        rules.report.output,
        rules.collect.output,
        rules.statistics.output,
        rules.figures.output,
        TABLES,
        COMPARED,
        rules.agreement.output if config.get("ends_with_agreement") else [],


rule comparisons:
    """The config's comparisons, and runs.csv."""
    input:
        rules.collect.output,
        COMPARED,


rule instances:
    """The instance files alone."""
    input:
        INSTANCES,


rule tables:
    """The tables, and runs.csv."""
    input:
        rules.collect.output,
        TABLES,


onstart:
    launch.on_start()


onsuccess:
    launch.on_success()


onerror:
    launch.on_error()
