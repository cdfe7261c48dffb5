import re
import tomllib

import yaml
from packaging.requirements import Requirement
from reference import ROOT

import predprey

PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
PROJECT, GROUPS = PYPROJECT["project"], PYPROJECT["dependency-groups"]


def test_the_locks_satisfy_pyproject_with_hashes_and_name_no_index():
    for lock, wanted in (
        ("requirements", PROJECT["dependencies"] + GROUPS["dev"]),
        ("peers", GROUPS["peers"]),
    ):
        text = (ROOT / f"envs/{lock}.lock").read_text()
        pins = re.findall(r"^([\w.-]+)==(\S+).*\\\n\s+--hash=sha256:", text, re.MULTILINE)
        assert len(pins) == len(re.findall(r"^\w", text, re.MULTILINE)) and "://" not in text
        for requirement in map(Requirement, wanted):
            versions = [version for name, version in pins if name == requirement.name]
            assert versions and all(x in requirement.specifier for x in versions), requirement


def test_the_conda_file_lists_what_the_rules_import():
    listed = yaml.safe_load((ROOT / "envs/conda.yaml").read_text())["dependencies"]
    wanted = [x for x in PROJECT["dependencies"] if not x.startswith("snakemake")]
    assert [x.replace("-base", "") for x in listed] == [
        "python" + PROJECT["requires-python"],
        *wanted,
    ]


def test_the_package_knows_its_version():
    assert predprey.__version__ == PROJECT["version"]
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == PROJECT["version"]
