include: "workflow/rules/common.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/fit.smk"
include: "workflow/rules/summarise.smk"
include: "workflow/rules/report.smk"


report: "workflow/report/workflow.rst"


rule all:
    default_target: True
    input:
        f"{RESULTS}/report.html",
        f"{RESULTS}/parameter_sets.parquet",
        f"{RESULTS}/series.parquet",
        f"{RESULTS}/fits.parquet",
        FIGURE_FILES,
        TABLE_FILES,
    localrule: True
