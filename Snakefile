include: "workflow/rules/common.smk"


for stage in STUDY.stages:

    include: f"workflow/rules/{stage}.smk"


include: "workflow/rules/report.smk"


report: "workflow/report/workflow.rst"


rule all:
    default_target: True
    input:
        f"{RESULTS}/report.html",
        FIGURE_FILES,
        RESULT_FILES,
    localrule: True
