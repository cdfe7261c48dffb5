import gc
import importlib
import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")
os.environ["PREDPREY_SVG_ONLY"] = "1"
LONG_FIRST = ["test_tutorial", "workflow", "cli", "analysis", "fitting"]


def pytest_collection_modifyitems(items):
    """So that no worker is left alone with a long test at the end."""

    def rank(item):
        folder = Path(item.nodeid.partition("::")[0]).parts[1].removesuffix(".py")
        return [*LONG_FIRST, folder].index(folder)

    items.sort(key=rank)


@pytest.fixture(scope="session", autouse=True)
def loaded_once():
    """Each command forks a process for its report, which would load all this anew."""
    from predprey.cli.run_here import warm_up_figures
    from predprey.kernels.imports import PACKAGE, dependencies
    from predprey.studies.engine.job_server import COLLECTION_THRESHOLD

    importlib.import_module("predprey.report.data.page")
    dependencies(PACKAGE.rglob("*.py"))
    warm_up_figures()
    gc.freeze()
    gc.set_threshold(COLLECTION_THRESHOLD)


@pytest.fixture
def blank_figures():
    """For tests that look at no figure."""
    from small_studies import without_rendering

    with without_rendering():
        yield
