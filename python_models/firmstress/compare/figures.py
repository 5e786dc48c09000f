"""Reads a set's headlines. For a set from before that mart, it works them out from the others."""

from collections.abc import Iterator
from dataclasses import fields

import duckdb
import pyarrow as pa

from firmstress.compare.sets import PublishedSet, Row
from firmstress.report.headlines import Headline
from firmstress.report.marts import OBSERVED

# Each measure that the first release's marts hold, with its unit and label.
_RELEASED = {
    "mean_pd": ("fraction", "Mean probability of default"),
    "expected_defaults": ("firms", "Defaults expected in the next year"),
    "firms_at_risk": ("firms", "Firms at risk of default"),
    "debt_at_risk": ("amount", "Debt of the firms at risk"),
    "share_of_debt_at_risk": ("fraction", "Share of debt owed by firms at risk"),
    "firms_with_thin_cover": ("firms", "Firms with thin interest cover"),
    "share_of_debt_with_thin_cover": ("fraction", "Share of debt with thin cover"),
    "provisions": ("amount", "Expected loss on defaults to a year later"),
    "economic_capital": ("amount", "Further loss in a very bad year"),
}

# By scenario and horizon, and then by measure.
Figures = dict[tuple[str, int], dict[str, Headline]]


def read_figures(results: PublishedSet) -> Figures:
    """The set's headlines, with the scenarios from the baseline to the worst."""
    if results.has("headlines"):
        order = "order by scenario_rank, horizon, measure_rank"
        rows = results.rows("headlines", clauses=order)
    else:
        rows = _worked_out(results)
    figures: Figures = {}
    for row in rows:
        headline = Headline(*(row.get(field.name) for field in fields(Headline)))  # type: ignore[arg-type]
        figures.setdefault((headline.scenario, headline.horizon), {})[headline.measure] = headline
    return figures


def firm_rows(results: PublishedSet) -> pa.Table:
    """The firms behind mean PD and debt at risk, with the weight and debt that these give each."""
    if not results.has_scenarios:
        return _observed_firms(results)
    counted = (
        "survival, expected_debt"
        if results.counts_survivors
        else "1::double as survival, financial_debt as expected_debt"
    )
    columns = f"scenario, horizon, firm_id, pd, is_at_risk, financial_debt, {counted}"
    return results.table("stressed_firm_years", columns)


def _observed_firms(results: PublishedSet) -> pa.Table:
    """Without a scenario, today's figures cover each firm of the starting year that has a PD."""
    in_start_year = f"where fiscal_year = {results.start_year or 'null'}"
    firms = results.table("firm_years", "firm_id, financial_debt", in_start_year)
    latest = "where is_champion and sample = 'latest'"
    pds = results.table("firm_pds", "firm_id, pd, is_at_risk", latest)
    with duckdb.connect() as session:
        session.register("firms", firms).register("pds", pds)
        return session.sql(f"""
            select '{OBSERVED}' as scenario, 0 as horizon, *, 1::double as survival,
                financial_debt as expected_debt
            from firms left join pds using (firm_id)
            qualify pd is not null or count(pd) over () = 0
        """).to_arrow_table()


def _worked_out(results: PublishedSet) -> list[Row]:
    years: dict[tuple[str, int], Row] = {}
    for row in _released_rows(results):
        if (row["scenario"] != OBSERVED) == results.has_scenarios:
            years.setdefault((row["scenario"], row["horizon"]), {}).update(row)

    def severity(key: tuple[str, int]) -> tuple[bool, float, float, int]:
        pd, cover = (years[key].get(name) for name in ("mean_pd", "share_of_debt_with_thin_cover"))
        return key[1] > 0, pd or 0, cover or 0, -key[1]

    worst = dict(sorted(years, key=severity))
    ranked = sorted(worst, key=lambda scenario: (severity((scenario, worst[scenario])), scenario))
    return [
        {
            "scenario": scenario,
            "horizon": horizon,
            "fiscal_year": (results.start_year or 0) + horizon,
            "measure": measure,
            "label": label,
            "value": float(value),
            "unit": unit,
            "currency": results.money.currency,
            "amount_multiple": results.money.multiple,
            "is_quoted_scenario": scenario == ranked[-1],
            "is_worst_year": horizon == worst[scenario],
        }
        for scenario, horizon in sorted(years, key=lambda key: (ranked.index(key[0]), key[1]))
        for measure, (unit, label) in _RELEASED.items()
        if (value := years[scenario, horizon].get(measure)) is not None
    ]


def _released_rows(results: PublishedSet) -> Iterator[Row]:
    """Rows with a scenario, a horizon and some of the measures."""
    yield from results.rows(
        "stress_summary",
        "scenario, horizon, mean_pd, firms_at_risk, debt_at_risk, "
        "debt_at_risk / nullif(total_debt, 0) as share_of_debt_at_risk",
        "where sector = 'all'",
    )
    yield from results.rows(
        "stress_vulnerability",
        "scenario, horizon, expected_defaults, share_of_debt_with_thin_cover",
        "where sector = 'all' and size_class = 'all' and is_headline and horizon is not null",
    )
    yield from results.rows(
        "bank_capital",
        "scenario, horizon, provisions, economic_capital",
        "where lender_id = 'all' and method = 'book_vasicek'",
    )
    cover = "scenario, coalesce(horizon, 0) as horizon, firms_at_risk as firms_with_thin_cover"
    total = "where sector = 'all' and country = 'all'"
    if results.has_scenarios:
        yield from results.rows("debt_at_risk", cover, total)
        return
    yield from results.rows(
        "debt_at_risk",
        f"{cover}, share_of_debt_at_risk as share_of_debt_with_thin_cover",
        f"{total} and year = {results.start_year or 'null'}",
    )
    with duckdb.connect() as session:
        today = session.from_arrow(_observed_firms(results)).aggregate("""
            scenario, horizon, avg(pd) as mean_pd, sum(pd) as expected_defaults,
            sum(is_at_risk::integer) as firms_at_risk,
            sum(is_at_risk::integer * financial_debt) as debt_at_risk,
            debt_at_risk / nullif(sum(financial_debt), 0) as share_of_debt_at_risk
        """)
        yield from today.to_arrow_table().to_pylist()
