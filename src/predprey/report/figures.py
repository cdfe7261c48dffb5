"""Every figure by the name of its files. It is drawn from the table of that name, and any others
that workflow/report/figures.yaml lists."""

from collections.abc import Callable

from matplotlib.figure import Figure

from predprey.report import comparison_figures, distribution_figures, series_figures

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
}
