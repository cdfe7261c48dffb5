# A rule for each stage of the study, as its kind's study.py and the report plan them.
# There is no rule to compile: the first job on each kind of CPU does that under a lock.
for rule_name, stage in STAGES.items():

    rule:
        name:
            rule_name
        input:
            from_job(stage, inputs_of),
        output:
            stage_outputs(stage),
        log:
            stage_log(stage),
        wildcard_constraints:
            **dict.fromkeys(stage.wildcards, r"[\w-]+"),
        priority: from_job(stage, lambda job: job.priority)
        localrule: stage.is_local
        conda:
            "../../envs/conda.yaml"
        resources:
            mem_mb=doubled_on_retry(stage, lambda job: job.megabytes + SNAKEMAKE_MEGABYTES),
            runtime=doubled_on_retry(stage, lambda job: job.minutes),
        params:
            study=SETTINGS.name,
            job=from_job(stage, lambda job: job.name),
            caption=from_job(stage, lambda job: job.caption),
        shell:
            "run_job results/{params.study:q} {params.job} {log:q}"
