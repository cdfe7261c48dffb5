EQUATION_TABLES = table_files(
    "portraits",
    "phase_planes",
    "equilibria",
    "sweeps",
    "trends",
    "trajectories",
    "successions",
    "depletion",
)
SUMMARY_TABLES = table_files("outcomes", "enrichment", "scorecard")
RESULT_FILES = EQUATION_TABLES + SUMMARY_TABLES


wildcard_constraints:
    run=r"\w+/\w+",


rule solve_equations:
    output:
        EQUATION_TABLES,
    log:
        f"{LOGS}/solve_equations.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(1000),
        runtime=raised_on_retry(30),
    params:
        job=lambda wildcards: STUDY.equations_job(),
    shell:
        "stage solve_equations {params.job:q} {log:q} --outputs {output:q}"


rule simulate_events:
    output:
        f"{RESULTS}/batches/{{run}}.csv",
    log:
        f"{LOGS}/simulate_events/{{run}}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(1000),
        runtime=raised_on_retry(lambda wildcards: STUDY.minutes(wildcards.run)),
    params:
        job=lambda wildcards: STUDY.events_job(wildcards.run),
    shell:
        "stage simulate_events {params.job:q} {log:q} --outputs {output:q}"


rule summarise_dynamics:
    input:
        EQUATION_TABLES,
        [f"{RESULTS}/batches/{run}.csv" for run in STUDY.runs],
    output:
        SUMMARY_TABLES,
    log:
        f"{LOGS}/summarise_dynamics.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=raised_on_retry(1000),
        runtime=raised_on_retry(10),
    params:
        job=lambda wildcards: STUDY.summary_job(),
    shell:
        "stage summarise_dynamics {params.job:q} {log:q} --inputs {input:q} --outputs {output:q}"
