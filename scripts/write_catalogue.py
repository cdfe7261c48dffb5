"""Writes docs/catalogue.md from the model files."""

from pathlib import Path

from predprey.report.catalogue_page import catalogue_page

(Path(__file__).parent.parent / "docs" / "catalogue.md").write_text(catalogue_page(), "utf-8")
