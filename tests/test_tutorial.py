"""The tutorial's commands and its Python, as written but with fewer simulations."""

import re
import subprocess

import pandas as pd
import yaml
from reference import ROOT

TEXT = (ROOT / "docs/tutorial.md").read_text("utf-8")
FEWER = {
    "compare": " --simulations 3 --resamples 2 --effort 1 --mechanisms inedible"
    " --losses state_space",
    "fit": " --simulations 0 --effort 1 --losses state_space --mechanisms none",
    "study": " --cores 1 --config parameter_sets=2 maps=[] 'sweep={cultures: [2]}'",
}


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", TEXT, re.S)


def test_the_tutorial_runs_from_a_file_to_a_design(tmp_path, monkeypatch):
    (tmp_path / "config").symlink_to(ROOT / "config")
    printed = {}
    for line in "".join(blocks("sh")).splitlines():
        command, name = line.removeprefix("scripts/run "), line.split()[2]
        done = subprocess.run(
            command + FEWER.get(name, ""), shell=True, cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        printed[name] = " ".join(done.stdout.split())
    assert "prey that cannot be eaten" in printed["compare"]

    plan = yaml.safe_load((tmp_path / "results/plan.yaml").read_text())
    assert (plan["samples"], plan["duration"], plan["cultures"]) == (11, 14, 1)
    assert plan["time_unit"] == "days"
    sets = pd.read_parquet(tmp_path / "results/pilot_plan/parameter_sets.parquet")
    drawn = [x["K"] for x in plan["parameter_draws"]["hassell_varley2"]]
    used = sets.query("true_model == 'hassell_varley2'")["K"].tolist()
    assert used == drawn[: len(used)] and len(used) == round(
        4 * plan["truth_weights"]["hassell_varley2"]
    )
    assert plan["protocol"] == [{"removal": [[6, 0.25], [12, 0.25]]}, {"without": ["predator"]}]
    assert "hassell_varley2+inedible" in {*sets["true_model"]}
    (best,) = pd.read_csv(tmp_path / "results/pilot_plan/tables/smallest_design.csv").itertuples()
    assert 0 < best.width <= 3 and best.covered > 0.5
    for name in "figures/grazed_response.svg", "tables/estimates.csv", "methods.md":
        assert (tmp_path / "results/pilot" / name).exists() and name.removesuffix(".svg") in TEXT

    monkeypatch.chdir(tmp_path)
    (program,) = blocks("python")
    fewer = 'quick=True, mechanisms="none", losses="state_space"'
    program = program.replace('"absent"', '"absent", mechanisms="none"')
    exec(program.replace("quick=True", fewer), names := {})
    assert names["result"].winner == "holling2" and (tmp_path / "results/rotifers.pdf").exists()
