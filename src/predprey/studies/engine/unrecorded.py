"""Our files in a folder from before results had records. These lists are final."""

from collections.abc import Iterator
from pathlib import Path

from predprey.studies.engine.batches import folder_name
from predprey.studies.engine.tables import is_result_table, read_csv

_FIGURES = """fig1_cross_fits fig2_two_kinds_of_fit fig3_identification fig4_loss_slices
fig5_stability fig6_parameters loss_comparison design_maps design_precision fig1_series slope_trial
fig2_prey_growth fig3_conversion fig4_responses portraits phase_planes sweeps trajectories outcomes
outcomes_rgb enrichment depletion"""
_OTHER_TABLES = """loss_heights misidentification confusion stability table1_precision scorecard
series_facts fit_facts agreement cost designs smallest_design verdicts fits criteria parameters
simulations calibration curves residuals published_criteria published_verdicts parametric
nonparametric checks smoothers resamples equilibria trends successions"""
_RULES = """draw_parameter_sets simulate_series fit_batch gather_batches compute_examples
summarise_fits compare_series gather_series download_data split_data fit_responses
resample_responses summarise_responses solve_equations simulate_events summarise_dynamics
plot_figure write_report"""
_AT_THE_TOP = (
    "parameter_sets.parquet",
    "series.parquet",
    "fits.parquet",
    "timings.parquet",
    "fits.csv",
)


def unrecorded_files(folder: Path) -> Iterator[Path]:
    named = [f"tables/{name}.csv" for name in f"{_FIGURES} {_OTHER_TABLES}".split()]
    patterns = (*_AT_THE_TOP, *named, "batches/**/*")
    tables = [
        path for pattern in patterns for path in folder.glob(pattern) if is_result_table(path)
    ]
    if not tables:
        return
    figures = _FIGURES.split()
    if (verdicts := folder / "tables" / "verdicts.csv") in tables:
        series = map(folder_name, read_csv(verdicts)["series"])
        figures += [f"{x}_{name}" for x in series for name in ("fits", "residuals", "calibration")]
        yield folder / "result.json"
    yield folder / "report.html"
    yield from tables
    yield from (folder / "figures" / f"{x}.{end}" for x in figures for end in ("png", "pdf", "svg"))
    for rule in _RULES.split():
        yield from (folder / "logs" / f"{rule}.log", *folder.glob(f"logs/{rule}/**/*.log"))
