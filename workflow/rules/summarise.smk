EXAMPLE_TABLES = table_files(
    "fig1_cross_fits", "fig2_two_kinds_of_fit", "fig4_loss_slices", "loss_heights"
)
SUMMARY_TABLES = {
    "identification": table_files(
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
    ),
    "losses": table_files("loss_comparison", "agreement", "cost"),
    "design": table_files("designs", "smallest_design", "design_maps", "design_precision"),
}[STUDY.kind]
GATHERED = expand(
    f"{RESULTS}/{{name}}.parquet", name=["parameter_sets", "series", "fits", "timings"]
)
HAS_EXAMPLES = STUDY.kind == "identification"
RESULT_FILES = GATHERED + SUMMARY_TABLES + EXAMPLE_TABLES * HAS_EXAMPLES


rule gather_batches:
    input:
        expand(
            f"{RESULTS}/batches/{{batch}}/{{file}}.parquet",
            batch=STUDY.batches,
            file=["parameter_sets", "series"]
            + expand("{model}.{loss}", model=STUDY.fitted, loss=STUDY.settings["losses"]),
        ),
    output:
        GATHERED,
    log:
        f"{LOGS}/gather_batches.log",
    priority: 1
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
        EXAMPLE_TABLES,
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
        GATHERED,
        heights=table_files("loss_heights") * HAS_EXAMPLES,
    output:
        SUMMARY_TABLES,
    log:
        f"{LOGS}/summarise_fits.log",
    priority: 1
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
