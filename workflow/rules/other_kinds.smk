# The rules of every kind of study but the paper's. There is one for each stage that the kind's
# study.py plans, built like those that the other files here write out.
for rule_name, any_job in STUDY.rules.items():

    rule:
        name:
            rule_name
        input:
            planned_inputs(rule_name),
        output:
            generated_outputs(any_job),
        log:
            generated_log(any_job),
        wildcard_constraints:
            **planned_values(rule_name),
        priority: priority_of(rule_name)
        localrule: any_job.is_local
        conda:
            "../../envs/conda.yaml"
        resources:
            mem_mb=megabytes_of(rule_name),
            runtime=minutes_of(rule_name),
        params:
            run_job=command_of(rule_name),
            caption=caption_of(rule_name),
        shell:
            "{params.run_job} {log:q}"
