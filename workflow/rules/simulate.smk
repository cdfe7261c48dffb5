rule draw_parameter_sets:
    output:
        f"{BATCH}/parameter_sets.parquet",
    log:
        f"{LOGS}/draw_parameter_sets/{{true}}.{{batch}}.log",
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(800),
        runtime=raised_on_retry(lambda wildcards: STUDY.simulation_minutes(wildcards.batch)),
    params:
        job=lambda wildcards: STUDY.draw_job(wildcards.true, wildcards.batch),
    shell:
        "stage draw_parameter_sets {params.job:q} {log:q} --outputs {output:q}"


rule simulate_series:
    input:
        f"{BATCH}/parameter_sets.parquet",
    output:
        f"{BATCH}/series.parquet",
    log:
        f"{LOGS}/simulate_series/{{true}}.{{batch}}.log",
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(lambda wildcards: STUDY.batch_megabytes(wildcards.batch)),
        runtime=raised_on_retry(lambda wildcards: STUDY.simulation_minutes(wildcards.batch)),
    params:
        job=lambda wildcards: STUDY.simulate_job(wildcards.true),
    shell:
        "stage simulate_series {params.job:q} {log:q} --inputs {input:q} --outputs {output:q}"
