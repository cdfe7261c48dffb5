"""`predprey read`: a file of counts as it is understood."""

import argparse
import sys

from predprey.cli.flags import settings_from
from predprey.reading.reader import as_shown, read_file
from predprey.reading.zeros import remarks_on
from predprey.studies.data.settings import Settings
from predprey.studies.engine.tables import as_text_cells


def show_file(arguments: argparse.Namespace) -> None:
    settings = settings_from(arguments, Settings, kind="data")
    reading = read_file(settings.data, settings.choices(arguments.prey))
    table = as_shown(reading.table)
    for remark in remarks_on(
        reading, reading.limit(settings.detection_limit), settings.leading_zeros
    ):
        print(remark, file=sys.stderr)
    as_text_cells(table).to_csv(sys.stdout, index=False, float_format="%.15g", lineterminator="\n")
