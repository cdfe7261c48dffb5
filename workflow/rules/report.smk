rule plot_figure:
    """Draw one figure from the table of its name. Figs. 3 and 5 also read a table of rates."""
    input:
        planned_inputs("plot_figure"),
    output:
        shown("figures/{figure}.svg", "Figures"),
        in_results(*(f"figures/{{figure}}.{x}" for x in FIGURE_FORMATS if x != "svg")),
    log:
        in_results("logs/plot_figure/{figure}.log"),
    wildcard_constraints:
        **planned_values("plot_figure"),
    localrule: True
    conda:
        "../../envs/conda.yaml"
    resources:
        mem_mb=megabytes_of("plot_figure"),
        runtime=minutes_of("plot_figure"),
    params:
        run_job=command_of("plot_figure"),
        caption=caption_of("plot_figure"),
    shell:
        "{params.run_job} {log:q}"


rule write_report:
    """Write the answer in words, with every figure and table, as one page."""
    input:
        planned_inputs("write_report"),
    output:
        shown("report.html", "Results"),
    log:
        in_results("logs/write_report.log"),
    localrule: True
    conda:
        "../../envs/conda.yaml"
    resources:
        mem_mb=megabytes_of("write_report"),
        runtime=minutes_of("write_report"),
    params:
        run_job=command_of("write_report"),
        caption=caption_of("write_report"),
    shell:
        "{params.run_job} {log:q}"
