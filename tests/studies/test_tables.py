import tempfile
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st

from predprey.studies.engine.batches import plan_batches
from predprey.studies.engine.tables import (
    VERSION_KEY,
    read_csv,
    read_parquet,
    write_csv,
    write_parquet,
)


def test_a_failed_write_leaves_the_old_table_and_no_draft(tmp_path):
    def parts():
        yield pd.DataFrame({"x": [2]})
        raise OSError(28, "No space left on device")

    path = tmp_path / "table.parquet"
    write_parquet(path, {"x": int}, [pd.DataFrame({"x": [1]})])
    with pytest.raises(OSError, match="No space"):
        write_parquet(path, {"x": int}, parts())
    assert read_parquet(path)["x"].tolist() == [1] and list(tmp_path.iterdir()) == [path]
    assert pq.read_schema(path).metadata[VERSION_KEY] == b"1"


def test_a_table_from_a_later_version_is_refused(tmp_path):
    pq.write_table(pa.table({"x": [1]}, metadata={VERSION_KEY: "99"}), tmp_path / "later.parquet")
    with pytest.raises(ValueError, match="Upgrade predprey"):
        read_parquet(tmp_path / "later.parquet")


def test_names_stay_text_in_csv(tmp_path):
    table = pd.DataFrame({"model": ["=1+1", "NA", "007", 'a,"b"'], "value": [-1.5, 2.0, 3.0, 4.0]})
    write_csv(tmp_path / "table.csv", table)
    assert "'=1+1,-1.5" in (tmp_path / "table.csv").read_text()
    pd.testing.assert_frame_equal(read_csv(tmp_path / "table.csv"), table)


@given(st.lists(st.tuples(st.integers(1, 40), st.integers(1, 15), st.integers(1, 3)), max_size=4))
def test_batches_cover_each_set_once_and_keep_what_was_begun(runs):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for sets, size, stride in runs:
            plan = plan_batches(folder, sets, size)
            ends = [[*map(int, batch.split("-"))] for batch in plan]
            covered = [x for first, last in ends for x in range(first, last + 1)]
            assert covered == list(range(len(covered))) and len(covered) >= sets
            assert {x.name for x in folder.iterdir() if int(x.name.split("-")[0]) < sets} <= set(
                plan
            )
            for batch in plan[::stride]:
                (folder / batch).mkdir(exist_ok=True)
            assert plan_batches(folder, sets, size) == plan
