rule fit_batch:
    """Fit one model by one loss to every series of a batch."""
    input:
        in_results("batches/{true}/{batch}/parameter_sets.parquet"),
        in_results("batches/{true}/{batch}/series.parquet"),
    output:
        in_results("batches/{true}/{batch}/{model}.{loss}.parquet"),
    log:
        in_results("logs/fit_batch/{true}.{batch}.{model}.{loss}.log"),
    wildcard_constraints:
        **planned_values("fit_batch"),
    priority: priority_of("fit_batch")
    conda:
        "../../envs/conda.yaml"
    resources:
        mem_mb=megabytes_of("fit_batch"),
        runtime=minutes_of("fit_batch"),
    params:
        run_job=command_of("fit_batch"),
    shell:
        "{params.run_job} {log:q}"


rule gather_batches:
    """Join all batches into the study's full tables, with one row of fits.parquet for each fit."""
    input:
        every("batches/{true}/{batch}/parameter_sets.parquet"),
        every("batches/{true}/{batch}/series.parquet"),
        every("batches/{true}/{batch}/{model}.{loss}.parquet"),
    output:
        in_results("parameter_sets.parquet"),
        in_results("series.parquet"),
        in_results("fits.parquet"),
        in_results("timings.parquet"),
    log:
        in_results("logs/gather_batches.log"),
    priority: priority_of("gather_batches")
    localrule: True
    conda:
        "../../envs/conda.yaml"
    resources:
        mem_mb=megabytes_of("gather_batches"),
        runtime=minutes_of("gather_batches"),
    params:
        run_job=command_of("gather_batches"),
    shell:
        "{params.run_job} {log:q}"
