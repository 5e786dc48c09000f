"""The section on lenders: who falls below the capital requirement, when, and because of whom."""

import pandas as pd

from firmstress.report.blocks import GREY, Chart, Section, Table, line, years_axis
from firmstress.report.marts import FIRM, Marts
from firmstress.report.words import label, number, percent

_CHARTED_LENDERS, _LISTED_LENDERS, _LISTED_BORROWERS, _NAMED = 7, 40, 15, 3
_ASSUMED = ("capital_ratios", "loan_book", "loss_pds")
# Each lender at the end of a scenario, from the one with least room above its requirement.
_LENDERS = """
    with years as (
        select lender_id, min(capital_ratio - capital_requirement) as room,
            min(fiscal_year) filter (shortfall > 0) as first_short, max(shortfall) as most_short,
            arg_min(capital_ratio, horizon) as starting_ratio, max(horizon) as horizon
        from lender_paths where scenario = $1 group by lender_id
    )
    from lender_paths inner join years using (lender_id, horizon) where scenario = $1
    order by lender_id != 'all', room nulls last, exposure desc, lender_id
"""


def lenders(marts: Marts) -> Section:
    needs, scenario = ["loan_book", "loan_losses", "capital_ratios"], _worst_scenario(marts)
    if scenario is None:
        return Section("Lenders", "", [], needs)
    rows = marts(_LENDERS, scenario)
    horizon, year = int(rows["horizon"][0]), int(rows["fiscal_year"][0])
    when = f"{scenario} scenario, {year}" if horizon else "today"
    ranked = rows[: _LISTED_LENDERS + 1]
    with_ratio = rows.dropna(subset="capital_ratio")["lender_id"][: _CHARTED_LENDERS + 1]
    blocks: list[Chart | Table] = [
        _capital(ranked, when, marts),
        *(_ratio_path(name, marts) for name in with_ratio),
        _system_path("cumulative_impairment / exposure", "Impairment since today", marts),
        _system_path("npl_ratio", "Loans in default", marts),
        _losses(ranked, scenario, horizon, when, marts),
        _large_exposures(marts),
        _shared_borrowers(scenario, horizon, marts),
    ]
    lead = [
        shortfalls(scenario, marts),
        "Each book keeps its size, and no default is cured or written off.",
        f"The tables list the weakest {_LISTED_LENDERS}, and the mart lender_paths has all."
        * (len(rows) > len(ranked)),
        *marts.reasons(*_ASSUMED, status="partial"),
    ]
    return Section("Lenders", " ".join(filter(None, lead)), blocks, needs)


def shortfalls(scenario: object, marts: Marts) -> str:
    """A sentence on the lenders that fall below their requirement. Empty without their capital."""
    rows = marts(_LENDERS, scenario).dropna(subset="most_short")
    if rows.empty:
        return ""
    short = _short(rows)
    when = "Today" if scenario == "observed" else f"In the {scenario} scenario"
    if short.empty:
        return f"{when}, no lender with known capital is below its requirement."
    names = ", ".join(short["lender_id"][:_NAMED]) + " and others" * (len(short) > _NAMED)
    who = "the system" if len(rows) == 1 else f"{len(short)} of {len(rows) - 1} lenders ({names})"
    text = (
        f"{when}, {who} {'falls' if len(short) == 1 else 'fall'} below the capital requirement, "
        f"first in {short['first_short'].min():.0f}. The shortfall reaches "
        f"{marts.money(rows['most_short'].iloc[0])}"
    )
    baseline = marts(_LENDERS, marts.baseline)["most_short"]
    if scenario == marts.baseline or baseline.empty:
        return f"{text}."
    return f"{text} (baseline {marts.money(baseline.iloc[0])})."


def _short(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows of `_LENDERS` that fall short. The system's counts only where it is alone."""
    return rows[1 if len(rows) > 1 else 0 :].dropna(subset="first_short")


def _worst_scenario(marts: Marts) -> str | None:
    rows = marts("""
        select scenario from lender_paths where lender_id = 'all' group by scenario
        order by max(shortfall) desc nulls last, max(cumulative_impairment) desc, scenario
    """)
    return next(iter(rows["scenario"]), None)


def _name(lender_id: str) -> str:
    return "All lenders" if lender_id == "all" else lender_id


def _points(change: float) -> str:
    return number(100 * change, "+z.1f")


def _capital(rows: pd.DataFrame, when: str, marts: Marts) -> Table:
    known = rows.dropna(subset="shortfall")
    years = _short(known)["first_short"].map("{:.0f}".format).astype(str)
    return Table.of(
        f"Capital ratios, weakest first: {when}",
        known.assign(first_short=years.reindex(known.index, fill_value="")),
        {
            "lender_id": ("Lender", _name),
            "starting_ratio": ("Today", percent),
            "ratio_change_by_profit": ("Profit", _points),
            "ratio_change_by_losses": ("Losses", _points),
            "ratio_change_by_risk_weights": ("Risk weights", _points),
            "capital_ratio": ("At the end", percent),
            "capital_requirement": ("Required", percent),
            "shortfall": ("Shortfall", marts.money),
            "first_short": ("First short in", str),
        },
        note="Changes are in percentage points. The total shortfall adds up the lenders that fall "
        "short, since one's surplus does not cover another's gap.",
    )


def _paths(value: str, lender_id: str, marts: Marts) -> list[tuple[str, pd.DataFrame]]:
    rows = marts(
        f"select *, {value} as value from lender_paths where lender_id = ? order by horizon",
        lender_id,
    )
    paths = [(name, rows[rows["scenario"] == name]) for name in marts.charted]
    return [(name, path) for name, path in paths if len(path)]


def _chart(title: str, paths: list[tuple[str, pd.DataFrame]], unit: str, marts: Marts) -> Chart:
    traces = [line(label(n), p["fiscal_year"], p["value"], marts.colour(n)) for n, p in paths]
    years = [year for _, path in paths for year in path["fiscal_year"]]
    return Chart(title, traces, "Year", unit, layout=years_axis(years) | {"height": 230})


def _system_path(value: str, title: str, marts: Marts) -> Chart:
    return _chart(f"{title}, all lenders", _paths(value, "all", marts), "% of loans", marts)


def _ratio_path(lender_id: str, marts: Marts) -> Chart:
    paths = _paths("capital_ratio", lender_id, marts)
    chart = _chart(_name(lender_id), paths, "Capital ratio, %", marts)
    if paths:
        longest = max((path for _, path in paths), key=len)
        years, required = longest["fiscal_year"], longest["capital_requirement"]
        chart.traces.append(
            line("Requirement", years, required, GREY, dash="dash") | {"mode": "lines"}
        )
    return chart


def _losses(rows: pd.DataFrame, scenario: str, horizon: int, when: str, marts: Marts) -> Table:
    def largest(name: str) -> pd.Series:
        """Each lender's largest sources of allowance, named with their shares."""
        parts = marts(
            f"""select unnest(list_distinct([lender_id, 'all'])) as lender, {name} as name,
                expected_credit_loss as loss
            from loan_losses left join (select firm_id, name from dim_firms) using (firm_id)
            where scenario = ? and horizon = ?""",
            scenario,
            horizon,
        )
        losses = parts.groupby(["lender", "name"])["loss"].sum()
        shares = (losses / losses.groupby("lender").transform("sum")).dropna().reset_index()
        top = shares.sort_values("loss", ascending=False, kind="stable").groupby("lender")
        top_rows = top.head(_NAMED)
        texts = top_rows["name"].astype(str) + top_rows["loss"].map(" {:.0%}".format).astype(str)
        return rows["lender_id"].map(texts.groupby(top_rows["lender"]).agg("; ".join))

    sectors = largest("replace(sector, '_', ' ')")
    return Table.of(
        f"Losses, and who is behind them: {when}",
        rows.assign(sectors=sectors.mask(sectors == "unknown 100%"), borrowers=largest(FIRM)),
        {
            "lender_id": ("Lender", _name),
            "exposure": ("Loans", marts.money),
            "npl_ratio": ("In default", percent),
            "cumulative_impairment": ("Impairment since today", marts.money),
            "allowance": ("Allowance", marts.money),
            "sectors": ("Sectors with most of it", str),
            "borrowers": ("Borrowers with most of it", str),
        },
    )


def _large_exposures(marts: Marts) -> Table:
    rows = marts(f"""
        select lender_id, {FIRM} as firm, exposure_at_default, share_of_capital, pd
        from loan_losses left join (select firm_id, name from dim_firms) using (firm_id)
        where is_large_exposure and horizon = 0
            and scenario = (select min(scenario) from loan_losses)
        order by share_of_capital desc, lender_id, firm_id
    """)
    return Table.of(
        f"Exposures above a quarter of a lender's capital: {len(rows):,}",
        rows[:_LISTED_BORROWERS],
        {
            "lender_id": ("Lender", _name),
            "firm": ("Borrower", str),
            "exposure_at_default": ("Exposure", marts.money),
            "share_of_capital": ("Of capital", "{:.0%}".format),
            "pd": ("PD today", percent),
        },
        note="These are the largest. The mart loan_losses has all."
        * (len(rows) > _LISTED_BORROWERS),
    )


def _shared_borrowers(scenario: str, horizon: int, marts: Marts) -> Table:
    rows = marts(
        f"""select {FIRM} as firm, string_agg(lender_id, ', ' order by lender_id) as lenders,
            sum(exposure) as exposure, sum(expected_credit_loss) as allowance
        from loan_losses left join (select firm_id, name from dim_firms) using (firm_id)
        semi join (from lender_paths where shortfall > 0) using (scenario, lender_id)
        where weak_lenders > 1 and scenario = ? and horizon = ?
        group by all order by allowance desc, firm limit {_LISTED_BORROWERS}""",
        scenario,
        horizon,
    )
    return Table.of(
        "The costliest borrowers that several weak lenders share",
        rows,
        {
            "firm": ("Borrower", str),
            "lenders": ("Lenders that fall short", str),
            "exposure": ("Owed to them", marts.money),
            "allowance": ("Their allowance at the end", marts.money),
        },
    )
