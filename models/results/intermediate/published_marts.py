"""Publishes the marts, models and reports. One row, with the summary that ends a build."""

from typing import Any

from firmstress.quality.reports import Findings
from firmstress.results.publishing import Results, publish
from firmstress.run.request import Request


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    findings = Findings(
        dbt.ref("quality_checks"),
        dbt.ref("vintage_counts"),
        dbt.ref("filings"),
        dbt.ref("restatements"),
        dbt.ref("vintage_drift"),
    )
    parts = [dbt.ref("monthly_pd_saved"), dbt.ref("term_structure_fits"), dbt.ref("stress_donors")]
    results = Results(dbt.ref("marts_to_publish"), dbt.ref("annual_pd_models"), findings, parts)
    return publish(session, results, Request(session, dbt.this))
