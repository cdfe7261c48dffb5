include: "workflow/rules/common.smk"


for stage in RULE_FILES.get(STUDY.kind, ["simulate", "fit", "summarise"]):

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
