"""Sets the identification of several finished studies side by side, as a figure and a table."""

import argparse
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from predprey.report import style
from predprey.studies.tables import read_csv


def _read(folders: list[Path], name: str) -> pd.DataFrame:
    tables = (read_csv(x / "tables" / f"{name}.csv").assign(study=x.name) for x in folders)
    return pd.concat(tables).query("loss in ['observation', 'process']")


def draw(curves: pd.DataFrame) -> Figure:
    noise = curves["noise"].max()
    groups = curves[curves["noise"] == noise].groupby(["loss", "true_model"], sort=False)
    figure, panels = style.new_panels(groups.ngroups, 2, 2.1)
    for index, ((loss, model), rows) in enumerate(groups):
        axes = panels[index]
        for line, (study, curve) in enumerate(rows.groupby("study", sort=False)):
            axes.step(
                curve["ratio"],
                curve["quantile"],
                where="post",
                label=study,
                **style.line_style(line),
            )
        axes.axvline(1, **style.GUIDE)
        axes.set(xlim=(0.001, 100), xlabel="X² correct / X² false", ylabel="Share of series")
        style.log_scale(axes, "x")
        style.panel_title(axes, index, f"{model} data, {loss}, noise {noise:g}")
    style.shared_legend(figure)
    return figure


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("figure", type=Path, help="the PNG, PDF or SVG file to write")
    parser.add_argument("studies", type=Path, nargs="+", help="folders such as results/paper")
    arguments = parser.parse_args()
    style.save_figure(
        lambda: draw(_read(arguments.studies, "fig3_identification")), [arguments.figure]
    )
    rates = _read(arguments.studies, "misidentification")
    print(rates.to_string(index=False, float_format="{:.3f}".format))
