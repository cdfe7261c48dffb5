"""Importing this loads what most jobs of a study would otherwise load for themselves."""

import pandas as pd
import pyarrow as pa
import pyarrow.dataset

import predprey.report.figures
import predprey.studies.identification.examples  # noqa: F401
from predprey.kernels import cache
from predprey.models.dimensions import infer_dimensions
from predprey.models.model_file import load_model
from predprey.report import style
from predprey.studies import tables  # noqa: F401
from predprey.studies.config import defaults

# These libraries load much of themselves at their first use.
cache.warm_up()
style.warm_up()
pa.Table.from_pandas(pd.DataFrame({"text": [""]})).to_pandas(use_threads=False)
for name in defaults()["fitted_models"]:
    infer_dimensions(load_model(name))
