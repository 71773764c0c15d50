STATISTICS = [layout.statistics(stem) for stem in FAMILIES]
FIGURES = [figure_file(file) for file in outputs.figure_files(config)]


rule collect:
    """One row for each run of every family, as JSON for the report and as CSV for people."""
    input:
        runs=presenting.collect(plan).inputs,
        stamp=after_partial(layout.runs),
    output:
        dataset=layout.dataset,
        runs=report(layout.runs, caption="../report/runs.rst", category="Runs"),
    log:
        layout.log("collect"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **LIGHT,
    params:
        **params_of(lambda wildcards: presenting.collect(plan).job),
    shell:
        command("{output.dataset:q} {output.runs:q} {input.runs:q}")


rule statistics:
    """The tests of Shapiro and Wilk, Friedman and Nemenyi on each family's heuristics."""
    input:
        runs=presenting.statistics(plan).inputs,
        stamp=after_partial(STATISTICS[0]),
    output:
        STATISTICS,
    log:
        layout.log("statistics"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **LIGHT,
    params:
        **params_of(lambda wildcards: presenting.statistics(plan).job),
        folder=lambda wildcards, output: Path(output[0]).parent,
    shell:
        command("{params.folder:q} {input.runs:q}")


rule figures:
    """The statistical figures, as PDF and PNG."""
    input:
        runs=presenting.figures(plan).inputs,
        statistics=STATISTICS,
        stamp=after_partial(FIGURES[0]),
    output:
        FIGURES,
    log:
        layout.log("figures"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **LIGHT,
    params:
        **params_of(lambda wildcards: presenting.figures(plan).job),
        folder=lambda wildcards, output: Path(output[0]).parent,
    shell:
        command("{params.folder:q} {input.runs:q}")


rule report:
    """The outcome of each claim of the thesis, and our tables beside the published ones."""
    input:
        dataset=layout.dataset,
        runs=layout.runs,
        tables=TABLES,
        statistics=STATISTICS,
        figures=[str(figure) for figure in FIGURES],
        published=sorted(sources.PUBLISHED_FOLDER.glob("*.csv")),
        stamp=after_partial(layout.report),
    output:
        report(layout.report, caption="../report/report.rst", category="Report"),
        layout.path("report.md"),
        layout.path(outputs.VERDICTS),
        [layout.path(f"tables/{outputs.SENSITIVITY}.{each}") for each in outputs.TABLE_FORMATS],
    log:
        layout.log("report"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **LIGHT,
    params:
        **params_of(lambda wildcards: Job("report", {})),
    shell:
        command("{input.dataset:q}")


for number, comparison in enumerate(COMPARISONS):
    step = presenting.compare(plan, comparison)

    rule:
        name:
            f"compare_{number + 1}"
        input:
            runs=step.inputs,
            stamp=after_partial(layout.path(comparison.files[-1])),
        output:
            list(map(layout.path, comparison.files)),
        log:
            layout.log(comparison.folder),
        localrule: True
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            **LIGHT,
        params:
            **params_of(lambda wildcards, job=step.job: job),
            folder=lambda wildcards, output: layout.path(),
        shell:
            command("{params.folder:q} {input.runs:q}")
