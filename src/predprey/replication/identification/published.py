"""What Jost & Arditi (2000) report."""

from pathlib import Path
from typing import Any

from predprey.models.yaml_file import read_mapping

PUBLISHED: dict[str, Any] = read_mapping(Path(__file__).with_name("published.yaml"))
WORK = "Jost & Arditi (2000)"
LOW, HIGH = PUBLISHED["low_noise"], PUBLISHED["high_noise"]
PREY, RATIO = PUBLISHED["prey_dependent"], PUBLISHED["ratio_dependent"]
LOSSES_AT: dict[float, list[str]] = {
    LOW: PUBLISHED["losses"]["low"],
    HIGH: PUBLISHED["losses"]["high"],
}
