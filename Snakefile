include: "workflow/rules/common.smk"
include: "workflow/rules/stages.smk"
include: "workflow/rules/rerun.smk"


report: "workflow/report/workflow.rst"


rule all:
    default_target: True
    input:
        in_results(PLAN.results),
    localrule: True
