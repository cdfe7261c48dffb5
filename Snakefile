include: "workflow/rules/common.smk"
include: "workflow/rules/rerun.smk"
include: "workflow/rules/stages.smk"


report: "workflow/report/workflow.rst"


rule all:
    default_target: True
    input:
        in_results(PLAN.results),
    localrule: True
