from predprey.studies.batches import set_count

SERIES_TABLES = ["parametric", "splines", "checks", "smoothers", *STUDY.figures]
RESULT_FILES = table_files(
    "parametric", "nonparametric", "checks", "smoothers", "resamples", "scorecard", *STUDY.figures
)


rule download_data:
    output:
        f"{RESULTS}/download.dat",
    log:
        f"{LOGS}/download_data.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(1000),
        runtime=raised_on_retry(5),
    params:
        job=lambda wildcards: STUDY.download_job(),
    shell:
        "stage download_data {params.job:q} {log:q} --outputs {output:q}"


rule split_data:
    input:
        STUDY.file,
        STUDY.settings["prey_alone"] or [],
    output:
        STUDY.data_files(),
    log:
        f"{LOGS}/split_data.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(1000),
        runtime=raised_on_retry(5),
    params:
        job=lambda wildcards: STUDY.split_job(),
    shell:
        "stage split_data {params.job:q} {log:q} --inputs {input:q} --outputs {output:q}"


rule fit_responses:
    input:
        lambda wildcards: STUDY.data_files(wildcards.series),
    output:
        [f"{RESULTS}/batches/{{series}}/{name}.csv" for name in SERIES_TABLES],
    log:
        f"{LOGS}/fit_responses/{{series}}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(1000),
        runtime=raised_on_retry(30),
    params:
        job=lambda wildcards: STUDY.fit_job(wildcards.series),
    shell:
        "stage fit_responses {params.job:q} {log:q} --inputs {input:q} --outputs {output:q}"


rule resample_responses:
    input:
        f"{RESULTS}/batches/{{series}}/splines.csv",
        lambda wildcards: STUDY.data_files(wildcards.series),
    output:
        f"{RESULTS}/batches/{{series}}/{{batch}}/resamples.csv",
    log:
        f"{LOGS}/resample_responses/{{series}}.{{batch}}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(1000),
        runtime=raised_on_retry(lambda wildcards: 10 + set_count(wildcards.batch) // 30),
    params:
        job=lambda wildcards: STUDY.bootstrap_job(wildcards.series, wildcards.batch),
    shell:
        "stage resample_responses {params.job:q} {log:q} --inputs {input:q} --outputs {output:q}"


rule summarise_responses:
    input:
        expand(
            f"{RESULTS}/batches/{{series}}/{{name}}.csv", series=STUDY.series, name=SERIES_TABLES
        ),
        [f"{RESULTS}/batches/{batch}/resamples.csv" for batch in STUDY.batches],
    output:
        RESULT_FILES,
    log:
        f"{LOGS}/summarise_responses.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(1000),
        runtime=raised_on_retry(5),
    params:
        job=lambda wildcards: STUDY.summary_job(),
    shell:
        "stage summarise_responses {params.job:q} {log:q} --inputs {input:q} --outputs {output:q}"
