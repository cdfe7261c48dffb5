import os
import urllib.request

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")
os.environ["PREDPREY_SVG_ONLY"] = "1"


@pytest.fixture(autouse=True)
def no_internet(monkeypatch):
    """Planning the kind `everything` tries a download. Files and local servers stay in reach."""
    urlopen = urllib.request.urlopen

    def only_local(url, **options):
        if url.startswith("https:"):
            raise OSError("the tests have no internet")
        return urlopen(url, **options)

    monkeypatch.setattr(urllib.request, "urlopen", only_local)
