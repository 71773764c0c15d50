# None of these has the archive as its output. In a fresh clone,
# Snakemake would take it for outdated and replace it.

for job, purpose in {
    "partial": "Make the tables, figures and report from the runs that have finished.",
    "export": "Copy the finished runs into the archive.",
    "resume": "Take in the archive's runs that today's code and settings would repeat.",
    "redraw": "Make the archive's tables, figures and report again from its own records.",
}.items():

    rule:
        name:
            job
        input:
            INSTANCES if job == "resume" else [],
        log:
            layout.log(job),
        localrule: True
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            **LIGHT,
        params:
            **params_of(lambda wildcards, name=job: Job(name, {}, {"config": config})),
        message:
            purpose
        shell:
            command("")


for job, purpose in {
    "audit": "Check the archive against its instances, a second solver and today's code.",
    "replay": "Carry over the runs of earlier code, where today's repeats a sample of them.",
}.items():

    rule:
        name:
            job
        log:
            f"{layout.root}/{job}.log",
        localrule: True
        conda:
            ENVIRONMENT
        threads: lambda wildcards: workflow.cores or 1
        resources:
            mem_mb=2000,
            runtime=30,
        params:
            **params_of(
                lambda wildcards, name=job: Job(
                    name, {}, {"config": config, "cores": workflow.cores or 1}
                )
            ),
        message:
            purpose
        shell:
            command("", logging="2>&1 | tee")


rule agreement:
    """Hold the runs and the verdicts against the archive's."""
    input:
        dataset=layout.dataset,
        after=layout.report,  # so that it has the last word
    output:
        layout.path("agreement.txt"),
    log:
        layout.log("agreement"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **LIGHT,
    params:
        **params_of(lambda wildcards: Job("agreement", {"archive_dir": config["archive_dir"]})),
    shell:
        command("{input.dataset:q} {output:q}", logging="2>&1 | tee")
