EXAMPLE_TABLES = ["fig1_cross_fits", "fig2_two_kinds_of_fit", "fig4_loss_slices", "loss_heights"]
SUMMARY_TABLES = [
    "misidentification",
    "confusion",
    "fig3_identification",
    "stability",
    "fig5_stability",
    "fig6_parameters",
    "table1_precision",
    "scorecard",
    "series_facts",
    "fit_facts",
]
TABLE_FILES = [f"{RESULTS}/tables/{name}.csv" for name in EXAMPLE_TABLES + SUMMARY_TABLES]


rule gather_batches:
    input:
        expand(
            f"{RESULTS}/batches/{{batch}}/{{file}}.parquet",
            batch=STUDY.batches,
            file=["parameter_sets", "series"]
            + expand("{model}.{loss}", model=STUDY.fitted, loss=STUDY.settings["losses"]),
        ),
    output:
        f"{RESULTS}/parameter_sets.parquet",
        f"{RESULTS}/series.parquet",
        f"{RESULTS}/fits.parquet",
    log:
        f"{LOGS}/gather_batches.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(800),
        runtime=raised_on_retry(10),
    params:
        job=lambda wildcards: STUDY.gather_job(),
    shell:
        "stage gather_batches {params.job:q} {log:q} --outputs {output:q}"


rule compute_examples:
    input:
        sets=[f"{RESULTS}/batches/{batch}/parameter_sets.parquet" for batch in STUDY.first_batches],
        series=[f"{RESULTS}/batches/{batch}/series.parquet" for batch in STUDY.first_batches],
    output:
        [f"{RESULTS}/tables/{name}.csv" for name in EXAMPLE_TABLES],
    log:
        f"{LOGS}/compute_examples.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(1200),
        runtime=raised_on_retry(15),
    params:
        job=lambda wildcards: STUDY.examples_job(),
    shell:
        "stage compute_examples {params.job:q} {log:q} "
        "--inputs {input.sets:q} {input.series:q} --outputs {output:q}"


rule summarise_fits:
    input:
        rules.gather_batches.output,
        heights=f"{RESULTS}/tables/loss_heights.csv",
    output:
        [f"{RESULTS}/tables/{name}.csv" for name in SUMMARY_TABLES],
    log:
        f"{LOGS}/summarise_fits.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(800 + STUDY.fits // 1000),
        runtime=raised_on_retry(10 + STUDY.fits // 50000),
    params:
        job=lambda wildcards: STUDY.summary_job(),
    shell:
        "stage summarise_fits {params.job:q} {log:q} "
        "--inputs {input.heights:q} --outputs {output:q}"
