FIGURE_FILES = expand(
    f"{RESULTS}/figures/{{name}}.{{kind}}", name=STUDY.figures, kind=["png", "pdf", "svg"]
)


rule plot_figure:
    input:
        figure_tables,
    output:
        report(
            f"{RESULTS}/figures/{{figure}}.png",
            caption="../report/figure.rst",
            category="Figures",
        ),
        f"{RESULTS}/figures/{{figure}}.pdf",
        f"{RESULTS}/figures/{{figure}}.svg",
    log:
        f"{LOGS}/plot_figure/{{figure}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(800),
        runtime=raised_on_retry(5),
    params:
        job=lambda wildcards: STUDY.figure_job(),
        caption=lambda wildcards: STUDY.figures[wildcards.figure]["caption"],
    shell:
        "stage plot_figure {params.job:q} {log:q} --inputs {input:q} --outputs {output:q}"


rule write_report:
    input:
        FIGURE_FILES,
        RESULT_FILES,
    output:
        report(f"{RESULTS}/report.html", category="Results"),
    log:
        f"{LOGS}/write_report.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(800),
        runtime=raised_on_retry(5),
    params:
        job=lambda wildcards: STUDY.page_job(),
    shell:
        "stage write_report {params.job:q} {log:q} --outputs {output:q}"


onsuccess:
    if workflow.is_main_process:
        print(f"The report is {RESULTS}/report.html", file=sys.stderr)
