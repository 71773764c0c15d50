rule collect_family:
    """One row for each of a family's runs, or for each of those that a table needs."""
    input:
        lambda wildcards: collection(wildcards).inputs,
        kernels_compiled,
    output:
        layout.collection("{family}", "{part}"),
    log:
        layout.log("collect/{family}/{part}"),
    wildcard_constraints:
        part="|".join(Part),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **LIGHT,
    params:
        **params_of(lambda wildcards: collection(wildcards).job),
    shell:
        command("{output:q}")


for number, table in enumerate(outputs.THESIS_TABLES, 1):
    step = presenting.thesis_table(plan, number)

    rule:
        name:
            table
        input:
            runs=step.inputs,
            stamp=after_partial(layout.path(f"tables/{table}.csv")),
        output:
            table_files(table),
        log:
            layout.log(f"tables/{table}"),
        localrule: True
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            **LIGHT,
        params:
            **params_of(lambda wildcards, job=step.job: job),
            folder=lambda wildcards, output: Path(output[0]).parent,
        shell:
            command("{params.folder:q} {input.runs:q}")


rule further_table:
    """One of a family's tables beyond the thesis's fourteen."""
    input:
        runs=lambda wildcards: further(wildcards).inputs,
        stamp=after_partial(layout.path("tables/{table}.csv")),
    output:
        table_files("{table}"),
    log:
        layout.log("tables/{table}"),
    wildcard_constraints:
        table=rf"(?!table_6_|{outputs.SENSITIVITY}\.)[^/]+",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **LIGHT,
    params:
        **params_of(lambda wildcards: further(wildcards).job),
        folder=lambda wildcards, output: Path(output[0]).parent,
    shell:
        command("{params.folder:q} {input.runs:q}")
