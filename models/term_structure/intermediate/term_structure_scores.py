"""Gives firms their PDs from the forward intensities. A row per basis, firm at risk and step."""

from typing import Any

from firmstress.term_structure.scoring import score_firms


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    fits = dbt.ref("term_structure_fits").filter("problem is null").select("basis", "fit")
    panel = dbt.ref("term_structure_panel").project("* exclude (country, sector, financial_debt)")
    return score_firms(panel, dict(fits.fetchall()))
