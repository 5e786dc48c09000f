"""The headline results that a build prints, read from the published files."""

import textwrap
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

_TOP_FIRMS = 5
_WIDTH = 100


def summarise(marts: Path) -> str:
    def read(mart: str, columns: list[str] | None = None) -> pd.DataFrame:
        return pd.read_parquet(marts / f"{mart}.parquet", columns=columns)

    sections = [
        _population(read("firm_years", ["firm_id", "fiscal_year", "is_synthetic"])),
        _performance(read("model_performance")),
        _scenarios(read("stress_summary")),
        _top_firms(read("firms_at_risk")),
        _limits(read("run_coverage")),
        _warnings(read("quality_checks")),
        f"Parquet files:   {marts}\nQuality reports: {marts.parent / 'reports' / 'quality'}",
    ]
    return "\n" + "\n\n".join(filter(None, sections))


def _population(firm_years: pd.DataFrame) -> str:
    label = "SYNTHETIC DATA, no real firms: " if firm_years["is_synthetic"].any() else ""
    return (
        f"{label}{len(firm_years):,} firm-years of {firm_years['firm_id'].nunique():,} firms, "
        f"fiscal {firm_years['fiscal_year'].min()} to {firm_years['fiscal_year'].max()}."
    )


def _performance(performance: pd.DataFrame) -> str:
    tested = performance[performance["sample"] == "out_of_time"]
    return _table(
        "PD models, out of time",
        tested.assign(
            model=tested["model"] + tested["is_champion"].map({True: " (champion)", False: ""})
        ),
        {
            "model": "{}",
            "first_year": "{}",
            "last_year": "{}",
            "auc": "{:.3f}",
            "log_score": "{:.4f}",
            "f2": "{:.3f}",
            "mean_pd": "{:.2%}",
            "default_rate": "{:.2%}",
        },
    )


def _scenarios(summary: pd.DataFrame) -> str:
    return _table(
        "Scenarios (horizon 0 is observed; a PD is for the year after its row)",
        summary[summary["sector"] == "all"],
        {
            "scenario": "{}",
            "horizon": "{}",
            "fiscal_year": "{}",
            "firms": "{:,}",
            "mean_pd": "{:.2%}",
            "firms_at_risk": "{:,.0f}",
            "debt_at_risk": "{:,.0f}",
            "total_debt": "{:,.0f}",
        },
    )


def _top_firms(at_risk: pd.DataFrame) -> str:
    return _table(
        "Most at risk after one year (the whole list is firms_at_risk)",
        at_risk[(at_risk["horizon"] == 1) & (at_risk["risk_rank"] <= _TOP_FIRMS)],
        {
            "scenario": "{}",
            "risk_rank": "{}",
            "firm_id": "{}",
            "sector": "{}",
            "starting_pd": "{:.1%}",
            "pd": "{:.1%}",
            "financial_debt": "{:,.0f}",
        },
    )


def _limits(coverage: pd.DataFrame) -> str:
    limited = coverage[coverage["status"] != "complete"]
    alike = limited.groupby(["status", "reason"], sort=False)["capability"].agg(", ".join)
    return _list(
        "Limits of this run (run_coverage)",
        [
            "{capability}: {status}. {reason}".format_map(r)
            for _, r in alike.reset_index().iterrows()
        ],
    )


def _warnings(checks: pd.DataFrame) -> str:
    failed = checks[~checks["passed"] & ~checks["is_waived"]]
    return _list(
        "Warnings, with failing rows (quality_checks)",
        [
            f"{name} ({rows['failing_rows'].sum():,.0f}). {rows['reason'].iloc[0]}"
            for name, rows in failed.groupby("expectation")
        ],
    )


def _table(title: str, rows: pd.DataFrame, formats: dict[str, str]) -> str:
    if rows.empty:
        return ""
    shown = pd.DataFrame(
        {name: rows[name].map(form.format, na_action="ignore") for name, form in formats.items()}
    )
    return f"{title}\n{textwrap.indent(shown.to_string(index=False, na_rep='n/a'), '  ')}"


def _list(title: str, items: Iterable[str]) -> str:
    lines = [
        textwrap.fill(item, _WIDTH, initial_indent="  - ", subsequent_indent="    ")
        for item in items
    ]
    return "\n".join([title, *lines]) if lines else ""
