"""Runs the project's models on a few rows in memory, as the demo's build compiled it."""

import runpy
from io import StringIO
from textwrap import dedent
from types import SimpleNamespace

import duckdb
import pandas as pd
import pyarrow as pa
from scipy.special import logit

from firmstress.capital.parameters import INPUTS, loan_parameters
from firmstress.warehouse.project import project_dir
from firmstress.warehouse.settings import Settings

TAPE = "core_loans core_tape core_book"
LOSSES = (
    "capital_pd_states capital_pds capital_loans capital_stages capital_parameters "
    "capital_term_pds capital_weights capital_lifetimes capital_lenders capital_borrowers "
    "lender_paths loan_losses"
)


class Warehouse:
    """Empty tables with the demo's columns, to fill and to run models on."""

    def __init__(self, demo, **settings):
        self.session, self._compiled = duckdb.connect(), demo.out.parent / "target" / "compiled"
        self.session.execute(
            f"""attach '{demo.out / "warehouse.duckdb"}' as demo (read_only);
            attach ':memory:' as warehouse; use warehouse; create schema main_internal;
            set search_path = 'warehouse.main,warehouse.main_internal'"""
        )
        self._schemas = dict(
            self.session.sql(
                "select table_name, table_schema from information_schema.tables"
            ).fetchall()
        )
        self._made = set()
        self._store("settings", Settings(**settings).to_table())
        self.fill("run_origin", [{"is_synthetic": True}])
        self.fill("run_scope", [{"stress_start_year": 2024, "is_start_in_the_past": False}])

    def _store(self, name, rows):
        rows = rows.read_all() if isinstance(rows, pa.RecordBatchReader) else rows
        self.session.register("given", rows)
        self.session.execute(f"create or replace table {self._schemas[name]}.{name} as from given")
        self._made.add(name)

    def fill(self, name, rows=()):
        """Replace a table's rows by records, a frame or CSV text. Other columns are NULL."""
        rows = pd.read_csv(StringIO(dedent(rows))) if isinstance(rows, str) else pd.DataFrame(rows)
        columns = self.session.execute(
            "select column_name, data_type from duckdb_columns() "
            "where database_name = 'demo' and table_name = ? order by column_index",
            [name],
        ).fetchall()
        listed = ", ".join(f'"{column}" {kind}' for column, kind in columns)
        self.session.execute(f"create or replace table {self._schemas[name]}.{name} ({listed})")
        if len(rows):
            self.session.register("given", rows)
            self.session.execute(f"insert into {self._schemas[name]}.{name} by name from given")
        self._made.add(name)
        return self

    def copy(self, name, condition="true"):
        """Take those rows of one of the demo's tables that meet `condition`."""
        rows = self.session.sql(f"from demo.{self._schemas[name]}.{name} where {condition}")
        self._store(name, rows.to_arrow_table())
        return self

    def run(self, names):
        for name in names.split():
            if name == "capital_parameters":
                stages = self.session.table("capital_stages").select(*INPUTS).to_arrow_table()
                self._store(name, loan_parameters(stages))
                continue
            if script := next(project_dir().glob(f"models/*/*/{name}.py"), None):
                dbt = SimpleNamespace(ref=self.session.table, config=dict)
                self._store(name, runpy.run_path(script)["model"](dbt, self.session))
                continue
            sql = next(self._compiled.glob(f"firmstress/models/*/*/{name}.sql")).read_text()
            for read in self._schemas.keys() - self._made:
                if f'."{read}"' in sql:
                    self.fill(read)
            self._store(name, self.session.sql(sql).to_arrow_table())
        return self

    def __getitem__(self, name):
        return self.session.table(name).to_arrow_table().to_pandas()


def stressed(warehouse, today, draws, **basis):
    """Give firms their PDs, and run the models of losses.

    `today` is by firm and fiscal year. `draws` is by scenario, horizon and firm.
    """
    uncalibrated = {"intercept": 0, "slope": 1, "arrears_effect": 0, "definition": "non_performing"}
    ends = {"current_after_sound": 1, "late_after_sound": 0}
    cycle = {"persistence": 0.5, "log_odds_to_long_run": 0}
    warehouse.fill("capital_basis", [uncalibrated | ends | cycle | basis])
    warehouse.fill(
        "capital_champion_pds",
        [{"firm_id": f, "fiscal_year": y, "log_odds": logit(p)} for (f, y), p in today.items()],
    )
    keys = ["scenario", "horizon", "firm_id"]
    bands = pd.DataFrame(
        [(*key, False, 1 / len(pds), each) for key, pds in draws.items() for each in pds],
        columns=[*keys, "was_in_default", "weight", "pd"],
    )
    means = bands.groupby(keys, as_index=False)["pd"].mean()
    starts = means.query("horizon == 1").assign(horizon=0)
    names = bands[["scenario"]].drop_duplicates()
    warehouse.fill("stress_pd_bands", bands).fill("stressed_firm_years", pd.concat([starts, means]))
    warehouse.fill("scenario_list", names.assign(is_baseline=names["scenario"] == "baseline"))
    return warehouse.run(f"{TAPE} {LOSSES}")
