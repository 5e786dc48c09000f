import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from firmstress.warehouse import rules
from firmstress.warehouse.frames import nested, records
from firmstress.warehouse.reuse import Job, ResultCache, fingerprint
from firmstress.warehouse.settings import Settings

ROWS = pd.DataFrame({"firm_id": ["a", "b"], "sales": [1.0, np.nan]})
SCHEMA = pa.schema({"rows": nested({"firm_id": pa.string(), "sales": pa.float64()})})


def runs(folder, rows=ROWS, **settings):
    """Ask for a result, check it, and say whether the work was done."""
    done = []

    def work():
        done.append(True)
        return records([{"rows": rows}], SCHEMA)

    result = ResultCache(Settings(out=str(folder), **settings), "model").one(rows, work)
    assert result.equals(records([{"rows": rows}], SCHEMA))
    return bool(done)


@pytest.mark.parametrize("settings", [{}, {"threads": 7}, {"lgd": 0.9}, {"workbook": True}])
def test_a_result_is_reused_while_nothing_that_decides_it_changes(tmp_path, settings):
    assert runs(tmp_path)
    assert not runs(tmp_path, ROWS.copy(), **settings)


@pytest.mark.parametrize(
    "change",
    [
        {"rows": ROWS.assign(sales=[np.nextafter(1, 2), np.nan])},
        {"rows": ROWS.assign(sales=[1.0, 0.0])},
        {"rows": ROWS.assign(firm_id=["b", "a"])},
        {"rows": ROWS[:1]},
        {"seed": 2},
        {"winsor_share": 0.02},
    ],
)
def test_other_data_or_settings_refresh_a_result_and_replace_the_old_one(tmp_path, change):
    runs(tmp_path)
    assert runs(tmp_path, **change)
    assert len(list(tmp_path.rglob("*.parquet"))) == 1


@pytest.mark.parametrize("rule", ["code_digest", "library_versions"])
def test_other_code_or_libraries_refresh_a_result(tmp_path, monkeypatch, rule):
    runs(tmp_path)
    monkeypatch.setattr(rules, rule, lambda: "newer")
    assert runs(tmp_path)


def test_a_file_that_is_cut_short_is_made_again(tmp_path):
    runs(tmp_path)
    (path,) = tmp_path.rglob("*.parquet")
    path.write_bytes(path.read_bytes()[:-20])
    assert runs(tmp_path)
    assert not runs(tmp_path)


def test_only_the_new_jobs_run(tmp_path):
    done = []

    def job(year):
        return Job(year, lambda: done.append(year) or pa.table({"year": [year]}))

    cache = ResultCache(Settings(out=str(tmp_path)), "model")
    cache.run("years", [job(2020), job(2021)])
    results = cache.run("years", [job(2020), job(2021), job(2022)])
    assert sorted(done) == [2020, 2021, 2022]
    assert pa.concat_tables(results)["year"].to_pylist() == [2020, 2021, 2022]


def test_values_that_look_alike_have_different_fingerprints():
    zeros = np.zeros(4)
    values = [1, 1.0, "1", True, None, [1], [[1]], {1: 1}, zeros, zeros.reshape(2, 2)]
    values += [zeros.astype(int), ROWS, ROWS[::-1], ROWS.rename(columns={"sales": "cash"})]
    assert len(set(map(fingerprint, values))) == len(values)
    with pytest.raises(TypeError, match="no fingerprint"):
        fingerprint(object())
