from predprey.studies.data.study import TABLES

RESULT_FILES = table_files(*TABLES, "published_criteria", "published_verdicts")


rule compare_series:
    output:
        [f"{RESULTS}/batches/{{series}}/{name}.csv" for name in TABLES],
    log:
        f"{LOGS}/compare_series/{{series}}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(1200),
        runtime=raised_on_retry(lambda wildcards: 15 + int(10 * STUDY.minutes(wildcards.series))),
    params:
        job=lambda wildcards: STUDY.series_job(wildcards.series),
    shell:
        "stage compare_series {params.job:q} {log:q} --outputs {output:q}"


rule gather_series:
    input:
        parts=expand(f"{RESULTS}/batches/{{series}}/{{name}}.csv", series=STUDY.cases, name=TABLES),
        published=STUDY.settings["published"] or [],
    output:
        RESULT_FILES,
    log:
        f"{LOGS}/gather_series.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(800),
        runtime=raised_on_retry(5),
    params:
        job=lambda wildcards: STUDY.summary_job(),
    shell:
        "stage gather_series {params.job:q} {log:q} --inputs {input.parts:q} --outputs {output:q}"
