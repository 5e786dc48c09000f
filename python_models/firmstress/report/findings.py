"""The answer that the report opens with, and that a build prints."""

from collections.abc import Hashable
from dataclasses import dataclass

import pandas as pd

from firmstress.report.blocks import Format, Table
from firmstress.report.capital import shortfalls
from firmstress.report.cautions import cautions, loss_cautions
from firmstress.report.marts import FIRM, Marts
from firmstress.report.words import label, number, percent, small_percent

_MOST_LISTED = 5000
# The worst year has the highest mean PD, or without PDs the most debt with thin cover. A scenario
# is judged in that year, against the baseline of the same year.
_WORST_YEARS = """
    with years as (
        select
            summary.*,
            summary.share_of_debt_with_thin_cover * summary.total_debt as thin_cover_debt,
            cover.share_of_firms_with_thin_cover * cover.expected_survivors as thin_cover_firms,
            provisions, provisions_lower, provisions_upper, economic_capital
        from stress_summary as summary
        inner join (from stress_vulnerability where size_class = 'all' and is_headline) as cover
            using (scenario, horizon, sector)
        left join (from bank_capital where lender_id = 'all' and method = 'book_vasicek')
            using (scenario, horizon)
    ),
    worst as (
        select scenario, first(
            horizon order by mean_pd desc, share_of_debt_with_thin_cover desc, horizon
        ) as horizon
        from years where sector = 'all' and horizon > 0 group by scenario
    )
    select
        years.*, baseline.provisions as baseline_provisions,
        baseline.economic_capital as baseline_economic_capital,
        baseline.thin_cover_debt as baseline_thin_cover_debt,
        baseline.thin_cover_firms as baseline_thin_cover_firms
    from years semi join worst using (scenario, horizon)
    left join (from years semi join (from dim_scenarios where is_baseline) using (scenario))
        as baseline using (horizon, sector)
    union all by name
    select * replace ('observed' as scenario) from years
    where horizon = 0 and scenario = (select min(scenario) from years)
"""


@dataclass(frozen=True)
class Figure:
    """A headline number as text, with its meaning and the values shown beside it."""

    value: str
    meaning: str
    # Each with its label: the baseline's value, today's, and the interval.
    beside: dict[str, str]


@dataclass(frozen=True)
class Findings:
    population: str
    is_synthetic: bool
    sentences: list[str]
    # These three are of the worst scenario, in its worst year.
    worst: str = ""
    figures: tuple[Figure, ...] = ()
    firms_at_risk: Table | None = None
    table: Table | None = None


def find(marts: Marts) -> Findings:
    """Work out the headline sentences, figures and tables from the marts."""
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
        reasons = " ".join(marts.reasons("stress_simulation"))
        found = [*_today(marts), shortfalls("observed", marts), *loss_cautions(marts)]
        sentences = [*filter(None, found), f"No scenario was run. {reasons}"]
        return Findings(population, size["is_synthetic"], sentences)

    today, worst = totals.iloc[0], totals.iloc[-1]
    quoted = totals[:0:-1] if len(totals) == 2 else totals[:0:-1].drop(marts.baseline)
    sentences = [_sentence(name, row, marts) for name, row in quoted.iterrows()]
    sentences += [_whom_they_count(today, worst, marts), " ".join(cautions(marts))]
    return Findings(
        population,
        size["is_synthetic"],
        list(filter(None, sentences)),
        f"{label(str(worst.name))} scenario, fiscal {worst['fiscal_year']}",
        _figures(today, worst, marts)[:4],
        _firms_at_risk(worst, marts),
        _table(totals, marts),
    )


def _figures(today: pd.Series, worst: pd.Series, marts: Marts) -> tuple[Figure, ...]:
    expected = "expected " if worst["projection"] == "draws" else ""
    figures = []
    for name, meaning, form in (
        ("firms_at_risk", "firms at risk of default", number),
        ("debt_at_risk", "owed by those firms", marts.money),
        ("mean_pd", "mean probability of default", small_percent),
        ("provisions", f"expected loss to lenders by {worst['fiscal_year'] + 1}", marts.money),
        ("thin_cover_firms", f"firms {expected}with thin cover", number),
        ("share_of_debt_with_thin_cover", "of debt has thin cover", percent),
    ):
        beside = {"Baseline": worst[f"baseline_{name}"], "Today": today[name]}
        shown = {key: form(value) for key, value in beside.items() if pd.notna(value)}
        if interval := _interval(worst, name, form):
            shown["90% interval"] = interval
        if pd.notna(worst[name]):
            figures.append(Figure(form(worst[name]), meaning, shown))
    return tuple(figures)


def _interval(row: pd.Series, name: str, form: Format) -> str:
    """A figure's 90% interval as text.

    It is empty where the slopes leave no doubt, as for a direct shock.
    """
    ends = [row.get(f"{name}_{side}") for side in ("lower", "upper")]
    if pd.isna(ends[0]) or form(ends[0]) == form(ends[1]):
        return ""
    return " to ".join(map(form, ends))


def _whom_they_count(today: pd.Series, worst: pd.Series, marts: Marts) -> str:
    text = (
        f"These results cover {percent(today['share_of_firms_covered'])} of the firms of fiscal "
        f"{marts.start_year} and {percent(today['share_of_debt_covered'])} of their debt."
    )
    if worst["projection"] == "draws":
        text += (
            f" Means and amounts count the {number(worst['expected_survivors'])} firms that are "
            f"expected still to be there in {worst['fiscal_year']}, and no new ones."
        )
        if pd.notna(today["mean_pd"]):
            text += " Each of today's firms is listed as at risk by its PD if it is still there."
    if pd.notna(today["mean_pd"]):
        text += f" Default means {_definition(marts)} within a year."
        priced = marts("select distinct definition from bank_capital where method = 'book_vasicek'")
        for name in set(priced["definition"]) - {marts.settings["default_definition"]}:
            text += f" Lenders' losses count {label(name).lower()} instead."
        return text
    return f"{text} {_thin_cover(marts)}"


def _thin_cover(marts: Marts) -> str:
    times = float(marts.settings["cover_threshold"])
    return f"Thin cover is operating profit below {times:g} times interest."


def _definition(marts: Marts) -> str:
    return label(marts.settings["default_definition"]).lower()


def _worst_sectors(rows: pd.DataFrame) -> pd.Series:
    """Name the three sectors in each scenario where the firms at risk owe most.

    Without PDs, the firms with thin cover count instead.
    """
    sectors = rows.assign(debt=rows["debt_at_risk"].fillna(rows["thin_cover_debt"]))
    sectors = sectors[~sectors["sector"].isin(["all", "unknown"]) & (sectors["debt"] > 0)]
    ranked = sectors.sort_values(["debt", "sector"], ascending=[False, True]).groupby("scenario")
    return ranked["sector"].agg(lambda names: ", ".join(n.replace("_", " ") for n in names[:3]))


def _sentence(scenario: Hashable, row: pd.Series, marts: Marts) -> str:
    money = marts.money

    def stated(name: str, form: Format, what: str = "") -> str:
        beside = []
        if scenario != marts.baseline and pd.notna(row[f"baseline_{name}"]):
            beside.append(f"baseline {form(row[f'baseline_{name}'])}")
        if name in ("mean_pd", "share_of_debt_with_thin_cover") and _interval(row, name, form):
            beside.append(f"90% interval {_interval(row, name, form)}")
        return form(row[name]) + what + (f" ({'; '.join(beside)})" if beside else "")

    text, firms = (
        f"In the worst year of the {scenario} scenario, {row['fiscal_year']}, ",
        f" of {number(row['firms'])} firms",
    )
    if pd.notna(row["firms_at_risk"]):
        text += (
            f"the mean PD would be {stated('mean_pd', small_percent)}, and "
            f"{stated('firms_at_risk', number, firms)} would be at risk of default. They would "
            f"owe {stated('debt_at_risk', money)}"
        )
    else:
        text += (
            f"{'an expected ' if row['projection'] == 'draws' else ''}"
            f"{stated('thin_cover_firms', number, firms)} would have thin cover. Debt with thin "
            f"cover would be {stated('thin_cover_debt', money)}, or "
            f"{stated('share_of_debt_with_thin_cover', percent, ' of all debt')}"
        )
    text += "." if pd.isna(row["sectors"]) else f", with the most in {row['sectors']}."
    if pd.notna(row["provisions"]):
        text += (
            f" Lenders would need {stated('provisions', money, ' of provisions')} for defaults up "
            f"to the end of {row['fiscal_year'] + 1}, and "
            f"{stated('economic_capital', money, ' of capital')} against a worse year."
        )
    return f"{text} {shortfalls(scenario, marts)}".strip()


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
        f"had thin cover. They owe {marts.money(row['debt_at_risk'])}, or "
        f"{percent(row['share_of_debt_at_risk'])} of the debt. {_thin_cover(marts)}"
        for row in cover.to_dict("records")
    ] + [
        f"{number(row['at_risk'])} of {number(row['firms'])} firms are at risk of "
        f"{_definition(marts)} "
        f"within a year. The mean probability is {small_percent(row['mean_pd'])}."
        for row in risk.to_dict("records")
    ]


def _firms_at_risk(worst: pd.Series, marts: Marts) -> Table | None:
    """The table of firms at risk in the worst year, whose count the findings quote."""
    rows = marts(
        f"""select *, {FIRM} as firm, nullif(sector, 'unknown') as known_sector from firms_at_risk
        where scenario = ? and horizon = ? order by risk_rank""",
        worst.name,
        int(worst["horizon"]),
    )
    if rows.empty:
        return None
    return Table.of(
        f"The {len(rows):,} firms at risk",
        rows[:_MOST_LISTED],
        {
            "firm": ("Firm", str),
            "known_sector": ("Sector", label),
            "starting_pd": ("PD today", percent),
            "pd": (f"PD in {worst['fiscal_year']}", percent),
            "financial_debt": ("Expected debt", marts.money),
        },
        note=f"These are the first {_MOST_LISTED:,}. The firms_at_risk mart has all."
        * (len(rows) > _MOST_LISTED),
    )


def _table(totals: pd.DataFrame, marts: Marts) -> Table:
    money = marts.money
    return Table.of(
        "Today, and each scenario in its worst year",
        totals.reset_index(),
        {
            "scenario": ("Scenario", label),
            "fiscal_year": ("Year", str),
            "mean_pd": ("Mean PD", small_percent),
            "expected_defaults": ("Expected defaults", number),
            "firms_at_risk": ("Firms at risk", number),
            "debt_at_risk": ("Their debt", money),
            "share_of_debt_with_thin_cover": ("Debt with thin cover", percent),
            "provisions": ("Provisions", money),
            "economic_capital": ("Capital", money),
            "sectors": ("Most exposed sectors", str),
        },
        note="A firm is at risk when its probability of default (PD) passes a threshold that "
        "favours catching defaults, so far fewer are expected to default in the following year. "
        * int(totals["mean_pd"].notna().any())
        + _thin_cover(marts),
    )
