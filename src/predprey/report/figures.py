"""Every figure by the name of its files. workflow/report/figures.yaml lists the tables of each."""

from collections.abc import Callable

from matplotlib.figure import Figure

from predprey.report import comparison_figures, distribution_figures, series_figures
from predprey.report.dynamics import equation_figures, outcome_figures
from predprey.report.gradient import figures as gradient

FIGURES: dict[str, Callable[..., Figure]] = {
    "fig1_cross_fits": series_figures.cross_fits,
    "fig2_two_kinds_of_fit": series_figures.two_kinds_of_fit,
    "fig3_identification": distribution_figures.identification,
    "fig4_loss_slices": series_figures.loss_slices,
    "fig5_stability": distribution_figures.stability,
    "fig6_parameters": distribution_figures.parameters,
    "loss_comparison": comparison_figures.loss_comparison,
    "design_maps": comparison_figures.design_maps,
    "design_precision": comparison_figures.design_precision,
    "fig1_series": gradient.series,
    "slope_trial": gradient.slope_trial,
    "fig2_prey_growth": gradient.prey_growth,
    "fig3_conversion": gradient.conversion,
    "fig4_responses": gradient.responses,
    "portraits": equation_figures.portraits,
    "phase_planes": equation_figures.phase_planes,
    "sweeps": equation_figures.sweeps,
    "trajectories": equation_figures.trajectories,
    "depletion": equation_figures.depletion,
    "outcomes": outcome_figures.outcomes,
    "outcomes_rgb": outcome_figures.outcomes_rgb,
    "enrichment": outcome_figures.enrichment,
}
