rule download:
    """One OR-Library file, checked against resources/orlib.sha256."""
    output:
        layout.download("{file}"),
    log:
        layout.log("download/{file}"),
    wildcard_constraints:
        file=r"scp[456]([1-9]|10)",
    priority: 3
    localrule: True  # compute nodes often have no internet
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=200,
        runtime=10,
    params:
        # The checksum fixes the content, so another source or other code must rerun nothing.
        # Snakemake does not track a param whose function takes `output`.
        task=lambda wildcards, output: plan.download(wildcards.file).text,
        code=lambda wildcards, output: code(plan.download(wildcards.file)),
    shell:
        "python3 -P -m minregret.study.jobs download {params.task:q} {params.code}"
        " {output:q} 2> {log:q}"


rule generate:
    """One instance of a family of the thesis, seeded by its name."""
    input:
        download_of,
    output:
        instance=layout.instance(ANY),
        facts=layout.facts(ANY),
    log:
        layout.log(f"{ANY}/generate"),
    wildcard_constraints:
        family=THESIS_FAMILIES,
    priority: 2
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=lambda wildcards, attempt: costs.BASE_MB * attempt,
        runtime=10,
    params:
        task=lambda wildcards: plan.make(recipe(wildcards)).text,
        code=lambda wildcards: code(plan.make(recipe(wildcards))),
    shell:
        "python3 -P -m minregret.study.jobs generate {params.task:q} {params.code}"
        " {output.instance:q} {output.facts:q} {input:q} 2> {log:q}"


rule convert:
    """One file of `own_families` as an instance. The task holds the file's path and checksum."""
    output:
        instance=layout.instance(ANY),
        facts=layout.facts(ANY),
    log:
        layout.log(f"{ANY}/convert"),
    wildcard_constraints:
        family=f"(?!(?:{THESIS_FAMILIES})/)[^/]+",
    priority: 2
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=lambda wildcards, attempt: costs.BASE_MB * attempt,
        runtime=10,
    params:
        task=lambda wildcards: plan.make(recipe(wildcards)).text,
        code=lambda wildcards: code(plan.make(recipe(wildcards))),
    shell:
        "python3 -P -m minregret.study.jobs convert {params.task:q} {params.code}"
        " {output.instance:q} {output.facts:q} 2> {log:q}"
