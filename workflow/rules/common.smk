# The plan, and what the rules look up in it.
#
# Each rule runs `python3 -m minregret.study.jobs JOB TASK CODE PATH...`. TASK holds the settings that
# the job reads, and CODE is a fingerprint of the code that it runs. Both are params, so a job reruns
# when either changes, and for no other edit.

from minregret import catalogue
from minregret.study import outputs
from minregret.study.layout import ANY, PUBLISHED_FOLDER
from minregret.study.planning import costs
from minregret.study.planning.captions import write_captions
from minregret.study.planning.launch import Launch, one_message

# Launch reads config/config.yaml itself: `configfile:` would pass over a repeated key, and name no
# line in an error. What --config and --configfile give is in `config` already, and goes on top.
launch = Launch(workflow, config)
plan = launch.plan
layout = plan.layout
config = plan.config

ENVIRONMENT = str(Path(workflow.basedir, "environment.yml"))
TABLES = [layout.path(f"tables/{name}") for name in outputs.table_files(config)]
FIGURES = [layout.path(f"figures/{name}") for name in outputs.figure_files(config)]
CAPTIONS = write_captions(outputs.figure_captions(config), workflow.snakemake_tmp_dir)
THESIS_FAMILIES = "orlib|shunji|random|layered"


wildcard_constraints:
    family=r"[^/]+",
    instance=r"[^/]+",


def recipe(wildcards):
    key = f"{wildcards.family}/{wildcards.instance}"
    if key not in plan.recipes:
        sys.exit(f"Error: the scale {config['scale']} has no instance {key}")
    return plan.recipes[key]


def code(job):
    with one_message():
        return job.code


def download_of(wildcards):
    file = recipe(wildcards).download
    return [layout.download(file)] if file else []


def records_of(wildcards):
    instance = recipe(wildcards)
    return [layout.record(instance.key, name) for name in plan.algorithms(instance)]


def certify_minutes(wildcards):
    seconds = config["certify_time_limit"] + config["worst_case_time_limit"]
    return costs.minutes(seconds * len(records_of(wildcards)))


def figure_in_report(figure):
    """`snakemake --report` shows the PNG of each figure, with its caption."""
    name = Path(figure).stem
    if not figure.endswith(".png"):
        return figure
    return report(figure, caption=CAPTIONS[name], category="Figures", labels={"figure": name})


def table_in_report(table):
    if not table.endswith(".csv"):
        return table
    labels = {"table": Path(table).stem}
    return report(table, caption="../report/table.rst", category="Tables", labels=labels)
