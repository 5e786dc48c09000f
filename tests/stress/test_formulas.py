"""The simulation's reading of the project's SQL formulas, against DuckDB's."""

import duckdb
import numpy as np
import pyarrow as pa
import pytest

from firmstress.stress.formulas import accounts_read, evaluate
from running import warehouse_of


def assert_as_in_duckdb(formulas):
    random, names = np.random.default_rng(0), sorted(accounts_read(" ".join(formulas)))
    values = [np.nan, 0, 0, -1, 1, 2, -250.5, 0.003, 40, 1e9]
    now, before = ({name: random.choice(values, 5000) for name in names} for _ in range(2))
    with duckdb.connect() as session:
        for alias, side in (("now", now), ("before", before)):
            columns = {name: pa.array(each, from_pandas=True) for name, each in side.items()}
            session.register(alias, pa.table(columns))
        for sql in formulas:
            rows = session.sql(f"select cast({sql} as double) from now positional join before")
            expected = rows.to_arrow_table()[0].to_numpy()
            np.testing.assert_allclose(evaluate(sql, now, before), expected, 1e-14, err_msg=sql)


def test_every_feature_and_measure_is_what_duckdb_gives(demo):
    with warehouse_of(demo) as warehouse:
        rows = warehouse.sql(
            """select expression from main_internal.annual_pd_catalogue where expression is not null
            union select expression from main_internal.stress_measures"""
        ).fetchall()
    assert len(rows) > 30
    assert_as_in_duckdb([sql for (sql,) in rows])


def test_conditions_have_three_values():
    assert_as_in_duckdb(
        [
            "now.a > 0 and now.b <= before.b",
            "not (now.a = 0 or now.b is null) or now.a < -1e-05",
            "case when now.a >= 1 then now.b when now.b is not null then -now.a end",
            "if(not now.a < 0, least(now.a, now.b), coalesce(now.b, before.b, null))",
        ]
    )


def test_a_formula_that_cannot_be_read_is_refused():
    with pytest.raises(ValueError, match="cannot work out"):
        evaluate("now", {}, {})
