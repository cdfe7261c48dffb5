rule compile_models:
    output:
        touch(f"{RESULTS}/batches/compiled"),
    log:
        f"{LOGS}/compile_models.log",
    priority: 2
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(1200),
        runtime=raised_on_retry(10 + 2 * len(STUDY.fitted)),
    params:
        job=STUDY.compile_job(),
    shell:
        "stage compile_models {params.job:q} {log:q}"


rule fit_batch:
    input:
        sets=f"{BATCH}/parameter_sets.parquet",
        series=f"{BATCH}/series.parquet",
        # Only an order: compiling for a new model must not refit the others.
        compiled=ancient(f"{RESULTS}/batches/compiled"),
    output:
        f"{BATCH}/{{model}}.{{loss}}.parquet",
    log:
        f"{LOGS}/fit_batch/{{true}}.{{batch}}.{{model}}.{{loss}}.log",
    priority: lambda wildcards: STUDY.fit_priority(wildcards.batch, wildcards.loss)
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(lambda wildcards: STUDY.batch_megabytes(wildcards.batch)),
        runtime=raised_on_retry(lambda wildcards: STUDY.fit_minutes(wildcards.batch, wildcards.loss)),
    params:
        job=lambda wildcards: STUDY.fit_job(wildcards.true, wildcards.model, wildcards.loss),
    shell:
        "stage fit_batch {params.job:q} {log:q} "
        "--inputs {input.sets:q} {input.series:q} --outputs {output:q}"
