"""Solves Merton's model for the distance to default. A row per listed firm and month."""

from typing import Any

from firmstress.term_structure.merton import solve_merton


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return solve_merton(dbt.ref("term_structure_market_months").filter("problem is null").df())
