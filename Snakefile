include: "workflow/rules/common.smk"


report: "workflow/report/workflow.rst"


rule all:
    """The whole study: its tables, its figures and its report."""
    input:
        all_results,
    localrule: True


if STUDY.settings.kind == "identification":

    include: "workflow/rules/simulate.smk"
    include: "workflow/rules/fit.smk"
    include: "workflow/rules/summarise.smk"
    include: "workflow/rules/report.smk"

else:

    include: "workflow/rules/other_kinds.smk"


if STUDY.settings.kind == "everything":

    include: "workflow/rules/download.smk"
