# There is no rule to compile: the first job on each kind of CPU does that under a lock, and the
# others wait for it. A rule ordered by ancient() would hide changed params from Snakemake.
rule fit_batch:
    input:
        sets=f"{BATCH}/parameter_sets.parquet",
        series=f"{BATCH}/series.parquet",
    output:
        f"{BATCH}/{{model}}.{{loss}}.parquet",
    log:
        f"{LOGS}/fit_batch/{{true}}.{{batch}}.{{model}}.{{loss}}.log",
    priority: lambda wildcards: STUDY.fit_priority(wildcards.batch, wildcards.loss)
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(lambda wildcards: STUDY.batch_megabytes(wildcards.batch)),
        runtime=raised_on_retry(
            lambda wildcards: STUDY.fit_minutes(wildcards.batch, wildcards.loss)
        ),
    params:
        job=lambda wildcards: STUDY.fit_job(wildcards.true, wildcards.model, wildcards.loss),
    shell:
        "stage fit_batch {params.job:q} {log:q} "
        "--inputs {input.sets:q} {input.series:q} --outputs {output:q}"
