"""What Jost & Arditi (2000) report."""

from pathlib import Path
from typing import Any

from predprey.models.yaml_file import read_mapping

PUBLISHED: dict[str, Any] = read_mapping(Path(__file__).with_name("published.yaml"))
