"""The page on sectors: where the risk lies, and the scenarios that put it there."""

from itertools import cycle

import pandas as pd

from firmstress.report.blocks import (
    GREY,
    PALETTE,
    Chart,
    Section,
    Table,
    band,
    bars,
    heat_map,
    line,
    years_axis,
)
from firmstress.report.briefing.scenario import described
from firmstress.report.cautions import reminder
from firmstress.report.comparisons import scenario_table
from firmstress.report.frame import Page
from firmstress.report.groups import Groups
from firmstress.report.marts import OBSERVED, TOTAL, Marts
from firmstress.report.outlook import Outlook
from firmstress.report.words import label, listed, number, percent, shorten, three_digits

_HISTORY_YEARS = 15
_MOST_SECTORS, _NAMED = 30, 3
_UNITS = {
    "gdp_growth": "% a year",
    "inflation": "% a year",
    "policy_rate": "%",
    "credit_spread": "Percentage points",
    "stock_return": "% a year",
    "stock_index": "Index",
    "credit_to_gdp": "% of GDP",
    "credit_boom": "Index",
    "exchange_rate": "Per unit of foreign currency",
}
_LIMITS = {"debt_at_risk": "Debt with thin cover", "expected_defaults": "Expected defaults"}
_FANS = {
    "interest_cover": ("Interest cover", "Times interest", 1),
    "debt_to_assets": ("Debt to assets", "% of assets", 100),
    "roa": ("Return on assets", "% of assets", 100),
    "pd": ("Probability of default", "% a year", 100),
}


def pages(marts: Marts) -> list[Page]:
    outlook = Outlook(marts)
    groups = Groups.of(outlook)
    sections = [_where(groups)]
    if outlook.scenario:
        sections += [_finances(marts), _scenarios(outlook), _drivers(marts)]
    return [Page("sectors.html", "Sectors", _answer(groups), sections)]


def _answer(groups: Groups) -> str:
    outlook, rows = groups.outlook, groups.rows
    quoted, said = outlook.quoted(), []
    if overall := outlook.stated(groups.measure):
        said.append(
            f"{outlook.when(quoted)}, the {groups.what} of all firms is {overall}"
            f"{outlook.dated(quoted)}."
        )
    to = "to " * bool(outlook.scenario)
    first = [
        f"{shorten(label(row['name']), 60)} ({to}{groups.format(row[groups.quoted])})"
        for row in rows[rows["rise"] > 0][:_NAMED].to_dict("records")
    ]
    if first:
        how = "rises most" + " above the baseline" * bool(outlook.baseline())
        how = how if outlook.scenario else "is highest"
        what = "sectors" if groups.column == "sector" else "size classes"
        said.append(f"Of the {what}, it {how} in {listed(first)}.")
    return " ".join([*said, reminder(outlook.marts)]).strip()


def _scenarios(outlook: Outlook) -> Section:
    marts = outlook.marts
    rows = marts(
        "from scenario_values where year > ? order by year", marts.start_year - _HISTORY_YEARS
    )
    rows = rows[rows["scenario"].isin([OBSERVED, *marts.charted])]
    given = set(rows.loc[rows["scenario"] != OBSERVED, "variable"])
    units = _UNITS | {name: "Price" for name in sorted(given) if name.endswith("_price")}
    charts = []
    for variable in filter(given.__contains__, units):
        own = rows[rows["variable"] == variable]
        start = own[own["year"] == marts.start_year]
        traces = []
        for name in filter(set(own["scenario"]).__contains__, [OBSERVED, *marts.charted]):
            path = pd.concat([start[: int(name != OBSERVED)], own[own["scenario"] == name]])
            traces.append(line(label(name), path["year"], path["value"], marts.colour(name), 1))
        layout = years_axis(own["year"]) | {"height": 240}
        if own["year"].nunique() > 1:
            charts.append(Chart(label(variable), traces, "Year", units[variable], 4, layout))
    shocks = Table.of(
        "Direct shocks",
        marts("""
            select scenario, variable, sector,
                string_agg(format('{:+g} in {}', value, year), ', ' order by year) as sizes
            from scenario_values where variable like '%_shock' group by all order by all
        """),
        {
            "scenario": ("Scenario", label),
            "variable": ("Shock", label),
            "sector": ("Sector", label),
            "sizes": ("Size, % or points", lambda sizes: sizes.replace("-", "\N{MINUS SIGN}")),
        },
    )
    lead = described(outlook)
    if len(marts.scenarios) > len(marts.charted):
        lead += f" Charts show {len(marts.charted)} of the {len(marts.scenarios)} scenarios."
    return Section("Scenarios", lead, [scenario_table(outlook), *charts, shocks])


def _finances(marts: Marts) -> Section:
    """The section that shows the spread of firms' ratios and PDs along each scenario."""
    rows = marts(
        f"from stress_percentiles where {TOTAL} and is_headline and year > ? order by year",
        marts.start_year - _HISTORY_YEARS,
    )
    charts = []
    for indicator, (title, unit, scale) in _FANS.items():
        own = rows[
            (rows["indicator"] == indicator) & rows["scenario"].isin([OBSERVED, *marts.charted])
        ]
        traces = []
        for name in filter(set(own["scenario"]).__contains__, [OBSERVED, *marts.charted]):
            path, colour = own[own["scenario"] == name], marts.colour(name)
            traces.append(band(path["year"], path["p25"], path["p75"], colour, scale))
            traces.append(line(label(name), path["year"], path["p50"], colour, scale))
        charts.append(Chart(title, traces, "Fiscal year", unit, layout=years_axis(own["year"])))
    fragility = Table.of(
        "Fragility along each scenario",
        marts(
            f"""from stress_vulnerability where {TOTAL} and is_headline
            and (horizon > 0 or (scenario = 'observed' and year = ?))
            order by scenario != 'observed', list_position(?::varchar[], scenario), year""",
            marts.start_year,
            marts.scenarios,
        ),
        {
            "scenario": ("Scenario", label),
            "year": ("Year", str),
            "expected_survivors": ("Firms expected to remain", number),
            "share_of_firms_with_thin_cover": ("Firms with thin cover", percent),
            "share_of_debt_with_thin_cover": ("Debt with thin cover", percent),
            "share_of_firms_with_negative_equity": ("Firms with negative equity", percent),
            "borrowing_need": ("Borrowing need", marts.money),
            "expected_defaults": ("Expected defaults next year", three_digits),
            "debt_in_distress": ("Debt in distress", marts.money),
        },
    )
    lead = "The line is the median firm, and the band holds the middle half of those that remain."
    return Section("Firms' finances", lead, [*charts, fragility])


def _where(groups: Groups) -> Section:
    marts = groups.outlook.marts
    lead = "" if marts.has_sectors else "The data has no sectors, so firms are shown by size."
    note = f"These are the first {_MOST_SECTORS} of {len(groups.rows)}."
    table = groups.table(_MOST_SECTORS, note=note * (len(groups.rows) > _MOST_SECTORS))
    maps = _maps(marts, groups.column) if marts.scenarios and len(groups.rows) else []
    return Section("Where the risk lies", lead, [table, *maps])


def _maps(marts: Marts, group: str) -> list[Chart]:
    """Heat maps of the groups with the most debt, in each year of each scenario."""
    other = "size_class" if group == "sector" else "sector"
    rows = marts(
        f"""from stress_vulnerability where {other} = 'all' and is_headline
        and (horizon > 0 or (scenario = 'observed' and year = ?))""",
        marts.start_year,
    )
    largest = rows[rows["scenario"] == OBSERVED].nlargest(_MOST_SECTORS + 1, "total_debt")[group]
    rows = rows[rows[group].isin(largest)]
    charts = []
    for column, title, unit in (
        ("mean_pd", "Mean probability of default", "% a year"),
        ("share_of_debt_with_thin_cover", "Debt with thin cover", "% of debt"),
    ):
        table = rows.pivot(index=group, columns=["scenario", "year"], values=column)
        table = table[
            [
                key
                for name in (OBSERVED, *marts.charted)
                for key in sorted(table.columns)
                if key[0] == name
            ]
        ]
        order = table.max(axis="columns").drop("all").sort_values(ascending=False).index
        charts.append(
            heat_map(title, table.loc[[*order, "all"]].rename(index=label), unit, label(group))
        )
    return charts


def _drivers(marts: Marts) -> Section:
    rows = marts("""
        from pd_attribution where sector = 'all' and country = 'all' and component != 'benchmark'
            and pd_source = 'balance_sheet'
        order by component, horizon
    """)
    variables = sorted(set(rows["component"]) - {"cross_effect"})
    colours = dict(zip(variables, cycle(PALETTE), strict=False)) | {"cross_effect": GREY}
    stressed, charts = [name for name in marts.charted[::-1] if name != marts.baseline], []
    for scenario in stressed or marts.charted:
        own = rows[rows["scenario"] == scenario]
        parts = [
            bars(label(name), part["horizon"] + marts.start_year, part["contribution"], colour)
            for name, colour in colours.items()
            if len(part := own[own["component"] == name])
        ]
        layout = {"barmode": "relative", "bargap": 0.45} | years_axis(own["horizon"])
        unit = "Mean PD, percentage points"
        charts.append(Chart(label(scenario), parts, "Fiscal year", unit, layout=layout))
    reverse = Table.of(
        "Reverse stress: how much of each scenario passes the limit",
        marts(
            "select *, coalesce(format('{:.2f} times', multiple), 'Over 5 times') as size "
            "from reverse_stress"
        ),
        {
            "measure": ("Measure", lambda name: _LIMITS[name]),
            "limit_value": ("Limit", percent),
            "scenario": ("Scenario", label),
            "size": ("Passed at", str),
        },
        width=6,
    )
    lead = (
        "Each variable's part in the change of PD, against a benchmark in which all stay at "
        "their start."
    )
    return Section("What drives it", lead, [*charts, reverse])
