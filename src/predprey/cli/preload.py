"""Importing this loads what most jobs of a study would otherwise load for themselves."""

import pandas as pd
import pyarrow as pa
import pyarrow.dataset

from predprey.kernels import cache
from predprey.models.dimensions import infer_dimensions
from predprey.models.model_file import load_model
from predprey.report import style
from predprey.studies.simulated.settings import PAPER_MODELS

# These libraries load much of themselves at their first use.
cache.warm_up()
style.warm_up()
pa.Table.from_pandas(pd.DataFrame({"text": [""]})).to_pandas(use_threads=False)
for name in PAPER_MODELS:
    infer_dimensions(load_model(name))
