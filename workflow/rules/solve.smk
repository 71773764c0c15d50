rule compile_kernels:
    """Compile the solver's kernels once, before the solves that need them start."""
    output:
        gate=GATE,
        compiled=COMPILED,
    log:
        layout.log("compile_kernels"),
    priority: 3
    localrule: launch.is_submitted  # Numba compiles for the processor that it runs on
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **LIGHT,
    params:
        **params_without_code(lambda wildcards: Job("compile_kernels", {})),
    message:
        "Compile the solver's kernels. The first time, this takes up to two minutes."
    shell:
        command("{output.gate:q} {output.compiled:q}")


for label in [*registry.algorithms(), *OWN_LABELS]:

    rule:
        name:
            solve_rule(label)
        input:
            instance=layout.instance(ANY),
            facts=ancient(layout.facts(ANY)),
            kernels=kernels_first(of_run(outdated.record, label)),
            stamp=renew_if(of_run(launch.must_solve, label)),
        output:
            layout.record(ANY, label),
        log:
            layout.solve_log(ANY, label),
        priority: of_run(partial(costs.priority, plan), label)
        group:
            grouped(of_run(solve_group, label))
        localrule: launch.is_submitted
        conda:
            ENVIRONMENT
        threads: config["threads"]
        resources:
            **resources_of(of_run(partial(costs.of_solve, plan), label)),
        params:
            **params_without_code(of_run(launch.solve, label)),
            cache=layout.cache(ANY, f"solve_{label}"),
        shell:
            command("{input.instance:q} {input.facts:q} {params.cache:q} {output:q}")


rule certify:
    """Recompute the regrets of an instance's solutions, or of those that a table needs."""
    input:
        instance=layout.instance(ANY),
        records=records_of,
        narrower=narrower_certificate,  # it leaves its regrets in the cache
        kernels=kernels_first(is_uncertified),
        stamp=renew_if(is_uncertified),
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
        **params_without_code(lambda wildcards: plan.certify(recipe(wildcards))),
        cache=layout.cache(ANY, "certify"),
    shell:
        command("{input.instance:q} {params.cache:q} {output:q} {input.records:q}")
