# The plan, and what the rules look up in it.
#
# Every rule runs one module of minregret.study.jobs. Its params are the settings that the job reads
# and a fingerprint of the code that it runs, so Snakemake reruns it when either changes.

import inspect
import json
from functools import partial

from minregret import registry
from minregret.study.design import outputs, sources
from minregret.study.design.families import file_stem, selected_families
from minregret.study.design.runs import Part
from minregret.study.jobs import costs, presenting
from minregret.study.jobs.launch import STAMP, START, Launch, one_message, solve_rule
from minregret.study.store.layout import ANY
from minregret.study.store.plan import Job

# Launch reads config/config.yaml itself: `configfile:` would pass over a repeated key, and name
# no line in an error. What --config, --configfile or a `module` gives goes on top.
launch = Launch(workflow, config)
plan, outdated = launch.plan, launch.outdated
layout, config = plan.layout, plan.config

GATE, COMPILED = launch.marks.gate, launch.marks.compiled
ENVIRONMENT = str(sources.ENVIRONMENT_FILE)

FAMILIES = {family.file_stem: family for family in selected_families(config)}
FURTHER_TABLES = {output.name: output for output in outputs.family_tables(config)}
INSTANCES = [layout.instance(key) for key in plan.recipes]
TABLES = [layout.path(f"tables/{name}") for name in outputs.table_files(config)]
OWN_LABELS = [f"{file_stem(name)}.{{run}}" for name in config["own_algorithms"]]
COMPARISONS = outputs.comparisons(config)
COMPARED = [layout.path(file) for each in COMPARISONS for file in each.files]
LIGHT = {"mem_mb": 1000, "runtime": 30}


wildcard_constraints:
    family=r"[^/]+",
    instance=r"[^/]+",
    run=r"[0-9a-f-]+",


resource_scopes:
    memory_percent="local",


def signed(function):
    """Snakemake inspects a function's signature for each job. A stored one is far quicker."""
    function.__signature__ = inspect.signature(function)
    return function


def known(names, name, noun):
    if name not in names:
        sys.exit(f"Error: the scale {config['scale']} has no {noun} {name}")
    return names[name]


def recipe(wildcards):
    return known(plan.recipes, f"{wildcards.family}/{wildcards.instance}", "instance")


def code(job):
    with one_message():
        return job.code


def command(paths, logging="2>"):
    task = "{params.job} {params.settings:q} {params.code} {params.context:q}"
    return f"python3 -P {{params.start:q}} {task} {paths} {logging} {{log:q}}"


def params_of(job):
    """Snakemake does not track a param whose function takes `output`."""
    params = {
        "start": lambda wildcards, output: START,
        "job": lambda wildcards: job(wildcards).name,
        "settings": lambda wildcards: job(wildcards).text,
        "code": lambda wildcards: code(job(wildcards)),
        "context": lambda wildcards, output: json.dumps(job(wildcards).context),
    }
    return {name: signed(function) for name, function in params.items()}


def params_without_code(job):
    """For a job whose output does not depend on its code, or names it for `outdated` to judge."""
    return params_of(job) | {"code": signed(lambda wildcards, output: code(job(wildcards)))}


def resources_of(cost):
    resources = {
        "mem_mb": lambda wildcards, attempt: cost(wildcards).memory_mb(attempt),
        "memory_percent": lambda wildcards, attempt: cost(wildcards).memory_percent(attempt),
        "runtime": lambda wildcards, attempt: cost(wildcards).minutes(attempt),
    }
    return {name: signed(function) for name, function in resources.items()}


def grouped(group):
    """Inside a submission, jobs are local. Otherwise each would start Snakemake once more."""
    return None if launch.is_submitted else group


def renew_if(is_outdated):
    """An input that is always new, and counts only where the output's content is outdated."""

    def stamp(wildcards):
        with one_message():
            return STAMP if is_outdated(wildcards) else ancient(STAMP)

    return signed(stamp)


def after_partial(output):
    return renew_if(lambda wildcards: outdated.exhibit(output.format_map(dict(wildcards.items()))))


def table_files(name):
    """`snakemake --report` shows the CSV file."""
    csv, *others = (layout.path(f"tables/{name}.{suffix}") for suffix in outputs.TABLE_FORMATS)
    labels = {"table": name}
    return [report(csv, caption="../report/table.rst", category="Tables", labels=labels), *others]


def figure_file(file):
    """`snakemake --report` shows the PNG file, with its caption."""
    path, name = layout.path(f"figures/{file}"), Path(file).stem
    if not file.endswith(".png") or name not in launch.captions:
        return path
    return report(path, caption=launch.captions[name], category="Figures", labels={"figure": name})


def download_of(wildcards):
    file = recipe(wildcards).download
    return [layout.download(file)] if file else []


def kernels_first(is_outdated):
    """Trees do not need them. Compiling them reruns no job whose output is current."""

    def gate(wildcards):
        if recipe(wildcards).family.is_tree:
            return []
        return GATE if is_outdated(wildcards) else ancient(GATE)

    return signed(gate)


def kernels_compiled(wildcards):
    return [COMPILED] * (not known(FAMILIES, wildcards.family, "family").is_tree)


def of_run(function, pattern):
    """From a function of an instance's recipe and a run's label, one of the wildcards."""

    def of_wildcards(wildcards):
        label = pattern.format_map(dict(wildcards.items()))
        if label != pattern:
            known(plan.own, label, "run")
        return function(recipe(wildcards), label)

    return signed(of_wildcards)


def solve_group(instance, label):
    """A solve that has failed goes alone, so that it cannot hold up a group again."""
    is_short = costs.of_solve(plan, instance, label).is_short
    return "solves" if is_short and not outdated.has_failed(instance, label) else None


def part_of(wildcards):
    return Part(wildcards.part.removeprefix("/") or Part.ALL)


def records_of(wildcards):
    instance = recipe(wildcards)
    labels = plan.algorithms(instance, part_of(wildcards))
    return [layout.record(instance.key, label) for label in labels]


def narrower_certificate(wildcards):
    part = plan.narrower(recipe(wildcards), part_of(wildcards))
    return [layout.certificate(recipe(wildcards).key, part)] if part else []


def is_uncertified(wildcards):
    return outdated.certificate(recipe(wildcards), part_of(wildcards))


def certify_cost(wildcards):
    return costs.of_certify(plan, recipe(wildcards))


def collection(wildcards):
    family = known(FAMILIES, wildcards.family, "family")
    return presenting.collect_family(plan, family, Part(wildcards.part))


def further(wildcards):
    return presenting.further_table(plan, known(FURTHER_TABLES, wildcards.table, "table"))
