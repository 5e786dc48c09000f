"""The answer that the report opens with, and that a build prints."""

from dataclasses import dataclass

import pandas as pd

from firmstress.report.blocks import Table
from firmstress.report.marts import Marts
from firmstress.report.words import label, number, percent, small_percent

# The worst year has the highest mean PD, or without PDs the most debt with low cover.
_WORST_YEARS = """
    with books as (
        select *, provisions_shortfall + capital_shortfall as gap from bank_capital
        where method = 'book_vasicek'
    ),
    -- One lender's surplus does not help another.
    gaps as (
        select scenario, horizon, coalesce(sum(gap) filter (lender_id != 'all'), max(gap)) as gap
        from books group by all
    ),
    years as (
        select
            scenario, horizon, sector, fiscal_year, summary.firms, summary.mean_pd,
            summary.share_of_firms_covered, summary.share_of_debt_covered,
            expected_firms_at_risk as firms_at_risk, expected_debt_at_risk as debt_at_risk,
            expected_share_of_debt_at_risk as at_risk_share,
            share_of_debt_with_thin_cover as low_cover_share,
            low_cover_share * cover.total_debt as low_cover_debt,
            share_of_firms_with_thin_cover * cover.firms as low_cover_firms,
            provisions, economic_capital, gaps.gap as shortfall
        from stress_summary as summary
        inner join (from stress_vulnerability where size_class = 'all' and is_headline) as cover
            using (scenario, horizon, sector)
        left join (from books where lender_id = 'all') using (scenario, horizon)
        left join gaps using (scenario, horizon)
    ),
    worst as (
        select scenario, first(horizon order by mean_pd desc, low_cover_share desc, horizon)
            as horizon
        from years where sector = 'all' and horizon > 0 group by scenario
    )
    from years semi join worst using (scenario, horizon)
    union all by name
    select * replace ('observed' as scenario) from years
    where horizon = 0 and scenario = (select min(scenario) from years)
"""


@dataclass(frozen=True)
class Findings:
    population: str
    is_synthetic: bool
    sentences: list[str]
    # The large figures of the worst scenario: (value, what it is, today's value).
    figures: list[tuple[str, str, str]]
    worst: str
    table: Table


def find(marts: Marts) -> Findings:
    (size,) = marts("""
        select count(*) as rows, count(distinct firm_id) as firms, min(fiscal_year) as first,
            max(fiscal_year) as last, bool_or(is_synthetic) as is_synthetic
        from firm_years
    """).to_dict("records")
    population = "{rows:,} firm-years of {firms:,} firms, fiscal {first} to {last}".format_map(size)
    rows = marts(_WORST_YEARS)
    totals = rows[rows["sector"] == "all"].set_index("scenario")
    totals = totals.loc[[name for name in ("observed", *marts.scenarios) if name in totals.index]]
    totals["sectors"] = totals.index.map(_worst_sectors(rows).to_dict().get)
    if totals.empty:
        sentences = [
            *_today(marts),
            "No scenario was run. " + " ".join(marts.reasons("stress_simulation")),
        ]
        return Findings(population, size["is_synthetic"], sentences, [], "", _table(totals, marts))

    today, worst = totals.iloc[0], totals.iloc[-1]
    money, cover = marts.money, f"interest cover below {float(marts.settings['cover_threshold']):g}"
    figures = [
        (form(worst[name]), meaning, form(today[name]))
        for name, meaning, form in (
            ("firms_at_risk", "firms at risk of default", number),
            ("debt_at_risk", "owed by those firms", money),
            ("mean_pd", "mean probability of default", small_percent),
            ("provisions", "expected loss to lenders", money),
            ("low_cover_firms", f"firms with {cover}", number),
            ("low_cover_share", f"of debt has {cover}", percent),
        )
        if pd.notna(worst[name])
    ]
    sentences = [_sentence(str(name), row, cover, marts) for name, row in totals[:0:-1].iterrows()]
    sentences.append(
        f"These results cover {percent(today['share_of_firms_covered'])} of the firms of fiscal "
        f"{marts.start_year} and {percent(today['share_of_debt_covered'])} of their debt."
        + (
            ""
            if pd.isna(today["mean_pd"])
            else f" Default means {_definition(marts)} within a year."
        )
    )
    sentences += _cautions(marts)
    title = f"{label(str(worst.name))} scenario, fiscal {worst['fiscal_year']}"
    return Findings(
        population, size["is_synthetic"], sentences, figures[:4], title, _table(totals, marts)
    )


def _cautions(marts: Marts) -> list[str]:
    """What a reader must know before quoting the figures."""
    (row,) = marts("""
        select
            (select avg(error / observed) from stress_backtests
                where forecast = 'configured' and indicator = 'default_rate' and observed > 0)
                    as bias,
            (select max(defaults) from model_performance where is_champion
                having not bool_or(sample = 'out_of_time')) as untested_defaults,
            (select sum(financial_debt * is_rate_assumed::int) / sum(financial_debt)
                from stressed_firm_years where horizon = 1) as assumed_share,
            (select count(*) from watchlist where is_insolvent and financial_debt > 0
                and exists (from bank_capital)) as insolvent
    """).to_dict("records")
    cautions = []
    if pd.notna(row["bias"]):
        side = "above" if row["bias"] > 0 else "below"
        cautions.append(
            f"In the backtest, default rates came out {abs(row['bias']):.0%} {side} what "
            "happened, on average."
        )
    if pd.notna(row["untested_defaults"]):
        cautions.append(
            f"The PDs rest on {number(row['untested_defaults'])} defaults, and no later year "
            "tests them."
        )
    if pd.notna(row["assumed_share"]) and row["assumed_share"] > 0.25:
        cautions.append(f"Interest on {row['assumed_share']:.0%} of debt is at an assumed rate.")
    if row["insolvent"]:
        cautions.append("Provisions include borrowers that are already insolvent.")
    return [" ".join(cautions)] if cautions else []


def _definition(marts: Marts) -> str:
    return label(marts.settings["default_definition"]).lower()


def _worst_sectors(rows: pd.DataFrame) -> pd.Series:
    """Those with the most debt at risk."""
    sectors = rows.assign(debt=rows["debt_at_risk"].fillna(rows["low_cover_debt"]))
    sectors = sectors[~sectors["sector"].isin(["all", "unknown"]) & (sectors["debt"] > 0)]
    ranked = sectors.sort_values(["debt", "sector"], ascending=[False, True]).groupby("scenario")
    return ranked["sector"].agg(lambda names: ", ".join(n.replace("_", " ") for n in names[:3]))


def _sentence(scenario: str, row: pd.Series, cover: str, marts: Marts) -> str:
    money, start = (
        marts.money,
        f"In the worst year of the {scenario} scenario, {row['fiscal_year']}, ",
    )
    if pd.notna(row["firms_at_risk"]):
        firms, debt, share = row[["firms_at_risk", "debt_at_risk", "at_risk_share"]]
        state = "would be at risk of default"
    else:
        firms, debt, share = row[["low_cover_firms", "low_cover_debt", "low_cover_share"]]
        state = f"would have {cover}"
    text = (
        f"{start}{number(firms)} of {number(row['firms'])} firms {state}. They owe {money(debt)}, "
        f"or {percent(share)} of all debt"
    )
    text += "." if pd.isna(row["sectors"]) else f", with the most in {row['sectors']}."
    if pd.notna(row["provisions"]):
        text += (
            f" Lenders would need {money(row['provisions'])} of provisions and "
            f"{money(row['economic_capital'])} of capital"
        )
        text += (
            f", and their shortfalls add up to {money(row['shortfall'])}."
            if _is_positive(row["shortfall"])
            else "."
        )
    return text


def _is_positive(amount: float) -> bool:
    return bool(pd.notna(amount) and amount > 0)


def _today(marts: Marts) -> list[str]:
    cover = marts(
        """from debt_at_risk where scenario = 'observed' and sector = 'all' and country = 'all'
        and year = ? and share_of_debt_at_risk is not null""",
        marts.start_year,
    )
    risk = marts("""
        select count(*) as firms, sum(is_at_risk::int) as at_risk, avg(pd) as mean_pd from firm_pds
        where is_champion and sample = 'latest' having count(*) > 0
    """)
    return [
        f"In fiscal {marts.start_year}, {number(row['firms_at_risk'])} of "
        f"{number(row['firms'])} firms "
        f"had interest cover below {float(marts.settings['cover_threshold']):g}. They owe "
        f"{marts.money(row['debt_at_risk'])}, or {percent(row['share_of_debt_at_risk'])} of "
        "the debt."
        for row in cover.to_dict("records")
    ] + [
        f"{number(row['at_risk'])} of {number(row['firms'])} firms are at risk of "
        f"{_definition(marts)} "
        f"within a year. The mean probability is {small_percent(row['mean_pd'])}."
        for row in risk.to_dict("records")
    ]


def _table(totals: pd.DataFrame, marts: Marts) -> Table:
    money = marts.money
    return Table.of(
        "Today, and each scenario in its worst year",
        totals.reset_index(),
        {
            "scenario": ("Scenario", label),
            "fiscal_year": ("Year", str),
            "mean_pd": ("Mean PD", small_percent),
            "firms_at_risk": ("Firms at risk", number),
            "debt_at_risk": ("Their debt", money),
            "low_cover_share": ("Debt with low cover", percent),
            "provisions": ("Provisions", money),
            "economic_capital": ("Capital", money),
            "sectors": ("Most debt at risk in", str),
        },
        note="A firm is at risk when its probability of default (PD) passes a threshold that "
        "favours catching defaults, so far fewer are expected to default. Where a scenario has "
        "draws, its figures are their means. Low cover is operating profit below "
        f"{float(marts.settings['cover_threshold']):g} times interest.",
    )
