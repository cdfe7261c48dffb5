import grimp
import pytest

from predprey.kernels.cache import compiled_sources
from predprey.kernels.imports import PACKAGE, dependencies, direct_dependencies, module_file


def test_every_import_that_grimp_finds_is_found():
    graph = grimp.build_graph("predprey", cache_dir=None)
    for module in graph.modules:
        imported = graph.find_modules_directly_imported_by(module) - {"predprey"}
        assert {*map(module_file, imported)} <= direct_dependencies(module_file(module)), module


@pytest.mark.parametrize(
    ("module", "file", "depends"),
    [
        ("studies.simulated.fits", "fitting/losses/cb1.py", True),
        ("studies.simulated.fits", "report/style.py", False),
        ("studies.simulated.series", "fitting/search.py", False),
        ("replication.identification.scoring", "replication/identification/published.yaml", True),
        ("studies.identification.summary", "replication/claims.py", False),
        ("report.write_report", "report/templates/page.html", True),
    ],
)
def test_what_a_stage_depends_on(module, file, depends):
    assert (PACKAGE / file).is_file()
    assert (PACKAGE / file in dependencies([module_file(f"predprey.{module}")])) == depends


def test_compiled_code_depends_on_the_model_class():
    assert PACKAGE / "models/model.py" in compiled_sources()
