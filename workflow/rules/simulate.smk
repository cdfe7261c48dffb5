# A batch is a range of parameter sets of one true model, such as 0-9.


rule draw_parameter_sets:
    """Draw parameter sets of a true model, and keep those with the dynamics that the study asks for."""
    input:
        own_sources,
    output:
        in_results("batches/{true}/{batch}/parameter_sets.parquet"),
    log:
        in_results("logs/draw_parameter_sets/{true}.{batch}.log"),
    wildcard_constraints:
        **planned_values("draw_parameter_sets"),
    priority: priority_of("draw_parameter_sets")
    conda:
        "../../envs/conda.yaml"
    resources:
        mem_mb=megabytes_of("draw_parameter_sets"),
        runtime=minutes_of("draw_parameter_sets"),
    params:
        run_job=command_of("draw_parameter_sets"),
    shell:
        "{params.run_job} {log:q}"


rule simulate_series:
    """Simulate noisy series from each parameter set: every replicate, at every level of noise."""
    input:
        in_results("batches/{true}/{batch}/parameter_sets.parquet"),
    output:
        in_results("batches/{true}/{batch}/series.parquet"),
    log:
        in_results("logs/simulate_series/{true}.{batch}.log"),
    wildcard_constraints:
        **planned_values("simulate_series"),
    priority: priority_of("simulate_series")
    conda:
        "../../envs/conda.yaml"
    resources:
        mem_mb=megabytes_of("simulate_series"),
        runtime=minutes_of("simulate_series"),
    params:
        run_job=command_of("simulate_series"),
    shell:
        "{params.run_job} {log:q}"
