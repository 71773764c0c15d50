for name, pattern, files in [
    ("download", layout.download("{file}"), r"scp[456]([1-9]|10)"),
    ("download_public", layout.path("public/{file}"), r"[a-z]+/[^/]+"),
]:

    rule:
        name:
            name
        input:
            renew_if(lambda wildcards: outdated.download(wildcards.file)),
        output:
            pattern,
        log:
            layout.log("download/{file}"),
        wildcard_constraints:
            file=files,
        priority: 3
        localrule: True  # compute nodes often have no internet
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=200,
            runtime=10,
        params:
            # The checksum fixes the content, so other code must rerun nothing.
            **params_without_code(lambda wildcards: plan.download(wildcards.file)),
        shell:
            command("{output:q}")


rule generate:
    """One instance of a family of the thesis, seeded by its name, or of a public one."""
    input:
        download=download_of,
        stamp=renew_if(lambda wildcards: outdated.instance(recipe(wildcards))),
    output:
        instance=layout.instance(ANY),
        facts=layout.facts(ANY),
    log:
        layout.log(f"{ANY}/generate"),
    wildcard_constraints:
        family="|".join(registry.FAMILIES),
    priority: 2
    group:
        grouped("instances")
    localrule: launch.is_submitted
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **resources_of(lambda wildcards: costs.Cost()),
    params:
        **params_without_code(lambda wildcards: launch.make(recipe(wildcards))),
    shell:
        command("{output.instance:q} {output.facts:q} {input.download:q}")


rule convert:
    """One file of `own_families` as an instance. Its checksum is among the settings."""
    input:
        # Snakemake would take a brace in a name for a wildcard.
        files=lambda wildcards: ancient([f for f in recipe(wildcards).files if "{" not in f]),
        stamp=renew_if(lambda wildcards: outdated.instance(recipe(wildcards))),
    output:
        instance=layout.instance(ANY),
        facts=layout.facts(ANY),
    log:
        layout.log(f"{ANY}/convert"),
    wildcard_constraints:
        family=f"(?!(?:{'|'.join(registry.FAMILIES)})/)[^/]+",
    priority: 2
    group:
        grouped("instances")
    localrule: launch.is_submitted
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **resources_of(lambda wildcards: costs.Cost()),
    params:
        **params_without_code(lambda wildcards: launch.make(recipe(wildcards))),
    shell:
        command("{output.instance:q} {output.facts:q}")
