for label in registry.algorithms():

    rule:
        name:
            solve_rule(label)
        input:
            instance=layout.instance(ANY),
            facts=ancient(layout.facts(ANY)),
            stamp=renew_if(lambda wildcards, it=label: outdated.record(recipe(wildcards), it)),
        output:
            layout.record(ANY, label),
        log:
            layout.solve_log(ANY, label),
        priority: lambda wildcards, it=label: -costs.effort(recipe(wildcards), it)
        group:
            grouped(solve_group(label))
        localrule: launch.is_submitted
        conda:
            ENVIRONMENT
        threads: lambda wildcards, it=label: plan.run(recipe(wildcards), it).threads
        resources:
            **resources_of(solve_cost(label)),
        params:
            **params_of(solve_job(label)),
            cache=layout.cache(ANY, f"solve_{label}"),
        shell:
            command("{input.instance:q} {input.facts:q} {params.cache:q} {output:q}")


rule certify:
    """Recompute the regrets of an instance's solutions, or of those that a table needs."""
    input:
        instance=layout.instance(ANY),
        records=records_of,
        narrower=narrower_certificate,
        stamp=renew_if(
            lambda wildcards: outdated.certificate(recipe(wildcards), part_of(wildcards))
        ),
    output:
        layout.certificate(f"{ANY}{{part}}"),
    log:
        layout.log(f"{ANY}{{part}}/certify"),
    wildcard_constraints:
        part=f"(/{Part.EXACT}|/{Part.THESIS})?",
    priority: 1
    group:
        grouped(lambda wildcards: "certificates" if certify_cost(wildcards).is_short else None)
    localrule: launch.is_submitted
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **resources_of(certify_cost),
    params:
        **params_of(lambda wildcards: plan.certify(recipe(wildcards))),
        cache=layout.cache(ANY, "certify"),
    shell:
        command(
            "{input.instance:q} {params.cache:q} {output:q} {input.narrower:q} {input.records:q}"
        )
