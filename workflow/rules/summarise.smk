rule compute_slices:
    """Trace each loss along one parameter at a time, for the paper's Fig. 4."""
    input:
        every("batches/{true}/{batch}/parameter_sets.parquet", batch=is_first),
    output:
        tables("fig4_loss_slices"),
        tables("loss_heights"),
        tables("loss_dips"),
    log:
        in_results("logs/compute_slices.log"),
    priority: priority_of("compute_slices")
    conda:
        "../../envs/conda.yaml"
    resources:
        mem_mb=megabytes_of("compute_slices"),
        runtime=minutes_of("compute_slices"),
    params:
        run_job=command_of("compute_slices"),
    shell:
        "{params.run_job} {log:q}"


rule compute_examples:
    """Choose typical series and trace their fits, for the paper's Figs. 1 and 2."""
    input:
        in_results("series.parquet"),
        in_results("fits.parquet"),
    output:
        tables("fig1_cross_fits"),
        tables("fig2_two_kinds_of_fit"),
    log:
        in_results("logs/compute_examples.log"),
    priority: priority_of("compute_examples")
    conda:
        "../../envs/conda.yaml"
    resources:
        mem_mb=megabytes_of("compute_examples"),
        runtime=minutes_of("compute_examples"),
    params:
        run_job=command_of("compute_examples"),
    shell:
        "{params.run_job} {log:q}"


rule summarise_fits:
    """Count how often the wrong model wins, and measure the estimates."""
    input:
        in_results("parameter_sets.parquet"),
        in_results("series.parquet"),
        in_results("fits.parquet"),
        in_results("timings.parquet"),
    output:
        tables("misidentification"),
        tables("confusion"),
        tables("fig3_identification"),
        tables("stability"),
        tables("fig5_stability"),
        tables("fig6_parameters"),
        tables("series_facts"),
        tables("fit_facts"),
    log:
        in_results("logs/summarise_fits.log"),
    priority: priority_of("summarise_fits")
    conda:
        "../../envs/conda.yaml"
    resources:
        mem_mb=megabytes_of("summarise_fits"),
        runtime=minutes_of("summarise_fits"),
    params:
        run_job=command_of("summarise_fits"),
    shell:
        "{params.run_job} {log:q}"


rule score_paper:
    """Judge the paper's claims, and set the spread of our estimates beside its Table 1."""
    input:
        in_results("parameter_sets.parquet"),
        in_results("series.parquet"),
        in_results("fits.parquet"),
        in_results("timings.parquet"),
        tables("loss_dips"),
    output:
        tables("table1_precision"),
        tables("scorecard"),
    log:
        in_results("logs/score_paper.log"),
    priority: priority_of("score_paper")
    conda:
        "../../envs/conda.yaml"
    resources:
        mem_mb=megabytes_of("score_paper"),
        runtime=minutes_of("score_paper"),
    params:
        run_job=command_of("score_paper"),
    shell:
        "{params.run_job} {log:q}"
