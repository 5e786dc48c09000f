"""The sections on single lenders: who falls short of capital, when, and because of whom."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from firmstress.report.blocks import (
    GREY,
    Chart,
    Link,
    Section,
    Table,
    Text,
    firm_link,
    line,
    years_axis,
)
from firmstress.report.marts import LINKED_FIRM, Marts
from firmstress.report.outlook import Case, Outlook
from firmstress.report.words import label, number, percent

_CHARTED_LENDERS, _LISTED_LENDERS, _LISTED_BORROWERS, _NAMED = 5, 40, 8, 3
_NAMES = "left join (select firm_id, name from dim_firms) using (firm_id)"
# Each lender in one year of a scenario, from the one with least room above its requirement.
_LENDERS = """
    with years as (
        select lender_id, min(fiscal_year) filter (shortfall > 0) as first_short,
            arg_min(capital_ratio, horizon) as starting_ratio
        from lender_paths where scenario = $1 group by lender_id
    )
    from lender_paths inner join years using (lender_id) where scenario = $1 and horizon = $2
    order by lender_id != 'all', capital_ratio - capital_requirement nulls last, exposure desc,
        lender_id
"""


def sections(outlook: Outlook) -> list[Section]:
    marts, case = outlook.marts, outlook.quoted("lenders")
    rows, when = marts(_LENDERS, case.scenario, case.horizon), outlook.heading(case)
    ranked = rows[: _LISTED_LENDERS + 1]
    rest = f"The table lists the weakest {_LISTED_LENDERS}. The mart lender_paths has all."
    rest *= len(rows) > len(ranked)
    charted = rows.dropna(subset="capital_ratio")["lender_id"][: _CHARTED_LENDERS + 1]
    capital: list[Chart | Table] = [
        _capital(ranked, when, marts),
        *(_ratio_path(name, marts) for name in charted),
    ]
    losses: list[Chart | Table] = [
        _system_path("cumulative_impairment / exposure", "Credit losses since today", marts),
        _system_path("npl_ratio", "Loans in default", marts),
        _losses(ranked, case, when, marts),
        _large_exposures(marts),
        _shared_borrowers(case, marts),
    ]
    lead = "The allowance is what a lender sets aside for the losses that it expects."
    if outlook.scenario:
        lead += " Each book keeps its size, and no default is cured or written off."
    return [Section("Capital", rest, capital), Section("Losses", f"{lead} {rest}", losses)]


def _name(lender_id: str) -> str:
    return "All lenders" if lender_id == "all" else lender_id


def _points(change: float) -> str:
    return number(100 * change, "+z.1f")


def _capital(rows: pd.DataFrame, when: str, marts: Marts) -> Table:
    known = rows.dropna(subset="shortfall")
    # The system falls short when any lender does, so its year is shown only where it is alone.
    years = known[int(len(known) > 1) :]["first_short"].dropna().map("{:.0f}".format).astype(str)
    return Table.of(
        "Capital ratios, weakest first",
        known.assign(first_short=years.reindex(known.index, fill_value="")),
        {
            "lender_id": ("Lender", _name),
            "starting_ratio": ("Today", percent),
            "ratio_change_by_profit": ("Profit", _points),
            "ratio_change_by_losses": ("Losses", _points),
            "ratio_change_by_risk_weights": ("Risk weights", _points),
            "capital_ratio": (when, percent),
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


def _chart(
    title: str, paths: list[tuple[str, pd.DataFrame]], unit: str, width: int, marts: Marts
) -> Chart:
    traces = [line(label(n), p["fiscal_year"], p["value"], marts.colour(n)) for n, p in paths]
    years = [year for _, path in paths for year in path["fiscal_year"]]
    return Chart(title, traces, "Year", unit, width, years_axis(years) | {"height": 240})


def _system_path(value: str, title: str, marts: Marts) -> Chart:
    return _chart(f"{title}, all lenders", _paths(value, "all", marts), "% of loans", 6, marts)


def _ratio_path(lender_id: str, marts: Marts) -> Chart:
    paths = _paths("capital_ratio", lender_id, marts)
    chart = _chart(_name(lender_id), paths, "Capital ratio, %", 4, marts)
    if paths:
        longest = max((path for _, path in paths), key=len)
        years, required = longest["fiscal_year"], longest["capital_requirement"]
        chart.traces.append(
            line("Requirement", years, required, GREY, dash="dash") | {"mode": "lines"}
        )
    return chart


def _largest(key: str, shown: str, case: Case, marts: Marts) -> dict[str, list[Any]]:
    """Each lender's largest sources of allowance by `key`, with what is `shown` and its share."""
    rows = marts(f"""
        with parts as (
            select unnest(list_distinct([lender_id, 'all'])) as lender, {key},
                expected_credit_loss as loss
            from loan_losses where {Outlook.where(case)} and expected_credit_loss > 0
        ),
        largest as (
            select lender, {key}, sum(loss) / sum(sum(loss)) over (partition by lender) as share
            from parts group by lender, {key}
            qualify row_number() over (partition by lender order by sum(loss) desc, {key})
                <= {_NAMED}
        )
        select lender, list({{'shown': {shown}, 'share': share}} order by share desc, {key})
            as parts
        from largest {_NAMES * (key == "firm_id")} group by lender
    """)
    return dict(zip(rows["lender"], map(list, rows["parts"]), strict=True))


def _with_shares(parts: list[Any], form: Callable[[Any], str | Link]) -> Text:
    words: list[str | Link] = []
    for part in parts:
        words += ["; " * bool(words), form(part["shown"]), f" {part['share']:.0%}"]
    return words


def _losses(rows: pd.DataFrame, case: Case, when: str, marts: Marts) -> Table:
    sectors = (
        _largest("sector", "coalesce(sector, 'unknown')", case, marts) if marts.has_sectors else {}
    )
    borrowers = _largest("firm_id", LINKED_FIRM, case, marts)
    lenders = rows["lender_id"]
    if not case.horizon:
        rows = rows.assign(cumulative_impairment=None)
        # Firms' own debt says nothing of arrears.
        rows = rows if marts.has_loans else rows.assign(npl_ratio=None)
    return Table.of(
        f"Losses, and who is behind them: {when}",
        # The format looks up the lists, since a cell of a frame holds one value.
        rows.assign(
            sectors=lenders.where(lenders.isin(sectors)),
            borrowers=lenders.where(lenders.isin(borrowers)),
        ),
        {
            "lender_id": ("Lender", _name),
            "exposure": ("Loans", marts.money),
            "npl_ratio": ("In default", percent),
            "cumulative_impairment": ("Credit losses since today", marts.money),
            "allowance": ("Allowance", marts.money),
            "sectors": ("Sectors with most of it", lambda name: _with_shares(sectors[name], label)),
            "borrowers": (
                "Borrowers with most of it",
                lambda name: _with_shares(borrowers[name], firm_link),
            ),
        },
    )


def _large_exposures(marts: Marts) -> Table:
    rows = marts(f"""
        select lender_id, {LINKED_FIRM} as firm, exposure_at_default, share_of_capital, pd
        from loan_losses {_NAMES}
        where is_large_exposure and horizon = 0
            and scenario = (select min(scenario) from loan_losses)
        order by share_of_capital desc, lender_id, firm_id
    """)
    return Table.of(
        f"Exposures above a quarter of a lender's capital: {len(rows):,}",
        rows[:_LISTED_BORROWERS],
        {
            "lender_id": ("Lender", _name),
            "firm": ("Borrower", firm_link),
            "exposure_at_default": ("Exposure", marts.money),
            "share_of_capital": ("Of capital", "{:.0%}".format),
            "pd": ("PD today", percent),
        },
        note="These are the largest. The mart loan_losses has all."
        * (len(rows) > _LISTED_BORROWERS),
    )


def _shared_borrowers(case: Case, marts: Marts) -> Table:
    rows = marts(
        f"""select {LINKED_FIRM} as firm, string_agg(lender_id, ', ' order by lender_id) as lenders,
            sum(exposure) as exposure, sum(expected_credit_loss) as allowance
        from loan_losses {_NAMES}
        semi join (from lender_paths where shortfall > 0) using (scenario, lender_id)
        where weak_lenders > 1 and scenario = ? and horizon = ?
        group by all order by allowance desc, firm limit {_LISTED_BORROWERS}""",
        case.scenario,
        case.horizon,
    )
    return Table.of(
        "The costliest borrowers that several weak lenders share",
        rows,
        {
            "firm": ("Borrower", firm_link),
            "lenders": ("Lenders that fall short", str),
            "exposure": ("Owed to them", marts.money),
            "allowance": ("Their allowance", marts.money),
        },
    )
