"""Runs the monthly PD's models in memory, on a part of the demo's registry."""

import json

from firmstress.warehouse.parts import file_of
from lending import Warehouse

_STEPS = (
    "marks conduct statements frozen draws values limits panel training fits registry_fit "
    "new_loans rival_fits models real_time scores adjustments forecasts errors scored"
)
_RESULTS = (
    "monthly_f1_curves monthly_model_performance monthly_pd_quoted monthly_pd_months monthly_pds "
    "new_loan_risk monthly_default_rates monthly_coefficients monthly_model_tests "
    "coverage_of_monthly_pd monthly_pd_saved"
)


def registry(demo, out, day, first="2005-01-01", saved_part=None, **settings):
    """The inputs as they stood on `day`, with any frozen part."""
    warehouse = Warehouse(demo, out=str(out), **settings)
    warehouse.copy("registry_industries").copy("core_monthly_rates")
    warehouse.copy("core_loans", f"month between '{first}' and '{day}'")
    warehouse.copy("core_firm_years", f"filed_on <= '{day}'")
    warehouse.copy("stg_firm_events", f"event_date <= '{day}'")
    return warehouse.fill("pd_frozen", frozen_rows(saved_part) if saved_part else ())


def frozen_rows(saved_part):
    """The rows of `pd_frozen` for a folder with this part."""
    name = json.loads(saved_part)["part"]
    return [{"model": name, "source_file": file_of(name), "saved_part": saved_part}]


def monthly_pds_of(warehouse):
    return warehouse.run(" ".join(f"monthly_pd_{step}" for step in _STEPS.split())).run(_RESULTS)
