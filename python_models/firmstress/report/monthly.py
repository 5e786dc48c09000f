"""The section on monthly PDs and the risk of new loans."""

from itertools import cycle

from firmstress.report.blocks import PALETTE, Chart, Section, Table, line, years_axis
from firmstress.report.marts import Marts
from firmstress.report.words import decimal, label, percent

_CHARTED_LENDERS = 4


def monthly_pds(marts: Marts) -> Section:
    return Section(
        "Monthly PDs and new lending",
        "The chance of insolvency, or of over 90 days' arrears, within twelve months.",
        [_calibration(marts), _new_loans(marts), _measures(marts)],
        ["monthly_pds", "new_loan_risk"],
    )


def _calibration(marts: Marts) -> Table:
    rows = marts("""
        select * replace (if(is_quoted, model || ' (quoted)', model) as model,
            if(measure = 'ratios', adjusted_log_score, null) as adjusted_log_score)
        from monthly_model_performance
        where population in ('performing', 'defaulted') and sample != 'training'
        qualify sample = min(sample) over ()
        order by population desc, log_score
    """)
    sample = "out of time" if (rows["sample"] == "out_of_time").any() else "on test firms"
    return Table.of(
        f"Monthly PDs against what happened, {sample}",
        rows,
        {
            "population": ("Borrowers", label),
            "model": ("Model", label),
            "mean_pd": ("Mean PD", percent),
            "default_rate": ("In default within a year", percent),
            "auc": ("AUC", decimal),
            "log_score": ("Log score", decimal),
            "adjusted_log_score": ("Log score, adjusted", decimal),
        },
        note="Models 1 to 3 know the accounts, and Registry also the borrower's arrears, exposure "
        "and lenders. A lower log score is better. The adjustment moves a PD with last month's "
        "default rate.",
    )


def _new_loans(marts: Marts) -> Chart:
    has_registry = len(
        marts("from monthly_model_performance where is_quoted and model = 'registry'")
    )
    rows = marts(f"""
        select lender_id, year(month) as year, sum(exposure) as exposure,
            weighted_avg({"registry_pd" if has_registry else "pd"}, exposure) as pd
        from new_loan_risk where industry = 'all' group by all order by year
    """)
    largest = rows.groupby("lender_id")["exposure"].sum().nlargest(_CHARTED_LENDERS + 1).index
    traces = []
    for name, colour in zip(largest, cycle((marts.colour("observed"), *PALETTE)), strict=False):
        own, is_total = rows[rows["lender_id"] == name], name == "all"
        shown = "All lenders" if is_total else name
        traces.append(line(shown, own["year"], own["pd"], colour, width=3 if is_total else 1.2))
    return Chart(
        "Risk of new loans, largest lenders",
        traces,
        "Year",
        "PD weighted by exposure, %",
        layout=years_axis(rows["year"]),
        note=f"By {'the registry model' if has_registry else 'Model 3'}, as it could be fitted "
        "when each loan was first reported.",
    )


def _measures(marts: Marts) -> Table:
    return Table.of(
        "What foresees default on new loans",
        marts("""
            from monthly_model_performance
            where population = 'new_loans' and model in ('model_3', 'registry') order by auc desc
        """),
        {"measure": ("Measure", label), "auc": ("AUC", decimal), "best_f1": ("Best F1", decimal)},
        width=6,
        note="Firms' ratios and their record in the registry, against lenders' own ratings and "
        "spreads, on the same held-out loans.",
    )
