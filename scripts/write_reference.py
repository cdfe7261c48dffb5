"""Writes the pages and schemas that follow from the model files, the settings and the results."""

from pathlib import Path

from predprey.report.catalogue_page import catalogue_page
from predprey.report.keys_page import keys_page, schema_text
from predprey.report.tables_page import tables_page
from predprey.studies.engine.kinds import KINDS

ROOT = Path(__file__).parent.parent


def reference_files() -> dict[Path, str]:
    keys = ROOT / "config" / "README.md"
    return {
        ROOT / "docs" / "catalogue.md": catalogue_page(),
        ROOT / "docs" / "tables.md": tables_page(),
        keys: keys_page(keys.read_text("utf-8")),
        **{ROOT / "workflow" / "schemas" / f"{x}.schema.yaml": schema_text(x) for x in KINDS},
    }


if __name__ == "__main__":
    for path, text in reference_files().items():
        path.write_text(text, "utf-8")
