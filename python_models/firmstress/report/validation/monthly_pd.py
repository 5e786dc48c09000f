"""The sections on how well the monthly PDs foresaw default, of borrowers and of new loans."""

from itertools import cycle

from firmstress.report.blocks import PALETTE, Chart, Section, Table, line
from firmstress.report.marts import Marts
from firmstress.report.validation.charts import FROM_ZERO, INK, has_rows, history, lines
from firmstress.report.validation.names import BUROVA, p_value
from firmstress.report.words import decimal, label, number, percent

_CHARTED_LENDERS = 4
_TESTS = {
    "pearson": "Pearson's goodness of fit",
    "shapiro_wilk": "Shapiro-Wilk, for normal residuals",
    "ramsey": "Ramsey's, for omitted curvature",
    "link": "The link test",
}


def sections(marts: Marts) -> list[Section]:
    if not has_rows(marts, "monthly_model_performance"):
        return []
    borrowers = (
        "A monthly PD is the chance that a borrower is insolvent, or over 90 days in arrears, "
        "within twelve months. Model 1 knows the firm's ratios, Model 2 also its industry and "
        "whether its debt is high, and Model 3 is fitted apart for each such group."
    )
    loans = "The PDs are set against what lenders themselves made of each new loan."
    return [
        Section("Borrowers", borrowers, [_calibration(marts), _f1_of_models(marts), _tests(marts)]),
        Section("New loans", loans, [_f1_of_measures(marts), _measures(marts), _new_loans(marts)]),
    ]


def _f1_of_models(marts: Marts) -> Chart:
    note = (
        "F1 combines the share of defaults that are flagged with the share of flags that are "
        f"right. It is measured on held-out rows. As Figure 3 of {BUROVA}."
    )
    title = "F1 against the threshold, by model"
    return _f1_curves(marts, title, "population = 'spread'", "model", note)


def _f1_of_measures(marts: Marts) -> Chart:
    note = (
        "The higher a curve's peak, the better the measure foresees default. As Figure 4 of "
        f"{BUROVA}."
    )
    title = "F1 against the threshold, by measure"
    wanted = "population = 'new_loans' and model in ('model_3', 'registry')"
    return _f1_curves(marts, title, wanted, "measure", note)


def _f1_curves(marts: Marts, title: str, wanted: str, by: str, note: str) -> Chart:
    rows = marts(f"""
        select {by}, 100 * threshold as threshold, f1 from monthly_f1_curves
        where sample = 'test' and {wanted} order by all
    """)
    traces = lines(rows, by, "threshold", "f1", scale=1)
    return Chart(
        title, traces, "PD from which a row is flagged, %", "F1, 0 to 1", 6, FROM_ZERO, note
    )


def _tests(marts: Marts) -> Table:
    return Table.of(
        "Tests of Model 3",
        marts("from monthly_model_tests order by test"),
        {
            "test": ("Test", lambda test: _TESTS.get(test, label(test))),
            "statistic": ("Statistic", lambda size: number(size, ",.2f")),
            "p_value": ("p-value", p_value),
        },
        width=6,
        note="A small p-value rejects the model's form. Residuals of a yes-or-no outcome are never "
        f"normal, so Shapiro-Wilk always rejects. As Table 9 of {BUROVA}.",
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
        note="The Registry model also knows the borrower's arrears, exposure and lenders. "
        "A lower log score is better. The adjustment moves a PD with last month's "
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
    for name, colour in zip(largest, cycle((INK, *PALETTE)), strict=False):
        own, is_total = rows[rows["lender_id"] == name], name == "all"
        shown = "All lenders" if is_total else name
        traces.append(line(shown, own["year"], own["pd"], colour, width=3 if is_total else 1.2))
    return history(
        "Risk of new loans, largest lenders",
        traces,
        "Year",
        "PD weighted by exposure, %",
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
