"""What the quoted scenario is, in a few sentences and small charts."""

import pandas as pd

from firmstress.report.briefing.sketches import Sketch, drawn_scenarios, sketch
from firmstress.report.marts import OBSERVED
from firmstress.report.outlook import Outlook
from firmstress.report.words import label, listed, number, shorten

_HISTORY_YEARS, _MOST_VARIABLES, _MOST_SKETCHES = 6, 4, 3
# Each variable in a sentence, with its unit. The first are those that move firms most.
_VARIABLES = {
    "gdp_growth": ("GDP growth", "%"),
    "policy_rate": ("the policy rate", "%"),
    "credit_spread": ("the credit spread", " points"),
    "stock_return": ("the return on shares", "%"),
    "stock_index": ("the stock index", ""),
    "exchange_rate": ("the exchange rate", ""),
    "credit_to_gdp": ("credit to GDP", "%"),
    "inflation": ("inflation", "%"),
}
_SHOCKS = {
    "sales_shock": ("sales", "%"),
    "cost_shock": ("costs", "%"),
    "rate_shock": ("interest rates", " points"),
    "spread_shock": ("spreads", " points"),
    "exchange_rate_shock": ("the exchange rate", "%"),
}


def described(outlook: Outlook) -> str:
    marts, name = outlook.marts, outlook.scenario
    if name is None:
        return "No scenario was run, so these figures describe the firms as they are today."
    rows = _values(outlook)
    own = rows[(rows["scenario"] == name) & (rows["year"] > marts.start_year)]
    last = max(row.fiscal_year for row in marts.headlines.rows if row.scenario == name)
    span = f"runs to {last}" if last > marts.start_year + 1 else f"covers {last}"
    others = len(set(marts.scenarios) - {marts.baseline})
    among = f" It is the worst of {others} for firms." * (others > 1)
    sentences = [f"The {outlook.name(name)} scenario {span}.{among}"]
    baseline = rows[(rows["scenario"] == marts.baseline) & (rows["scenario"] != name)]
    paths = [_path(own, baseline, *each) for each in _variables(outlook, own).items()]
    if said := [each for each in paths if each][:_MOST_VARIABLES]:
        sentences.append(f"In it, {listed(said)}.")
    if said := list(filter(None, (_shock(own, *each) for each in _SHOCKS.items()))):
        sentences.append(f"It directly moves {listed(said)}.")
    if len(marts("from dim_scenarios where is_baseline and origin = 'added'")):
        sentences.append("The baseline is an ordinary path with no shock.")
    return " ".join(sentences)


def sketched(outlook: Outlook) -> list[Sketch]:
    marts, rows = outlook.marts, _values(outlook)
    found = []
    given = rows[rows["scenario"] == outlook.scenario]
    for variable, (_, unit) in _variables(outlook, given).items():
        own = rows[rows["variable"] == variable]
        past = own[(own["scenario"] == OBSERVED) & (own["year"] <= marts.start_year)]
        paths = {marts.colour(OBSERVED): _by_year(past)}
        for name in drawn_scenarios(outlook):
            if ahead := _by_year(own[own["scenario"] == name]):
                paths[marts.colour(name)] = _by_year(past[past["year"] == marts.start_year]) | ahead
        title = ", ".join(filter(None, [shorten(label(variable), 30), unit.strip()]))
        found.append(sketch(title, paths))
    return [each for each in found if each][:_MOST_SKETCHES]


def _values(outlook: Outlook) -> pd.DataFrame:
    since = outlook.marts.start_year - _HISTORY_YEARS
    return outlook.marts(
        "from scenario_values where year > ? and isfinite(value) order by year", since
    )


def _variables(outlook: Outlook, rows: pd.DataFrame) -> dict[str, tuple[str, str]]:
    """The variables that the rows give. A commodity's name is the user's, so it is not public."""
    given = set(rows["variable"])
    prices = sorted(name for name in given if name.endswith("_price") and not outlook.is_public)
    known = {name: (f"the {shorten(label(name).lower(), 24)}", "") for name in prices[:1]}
    return {name: words for name, words in (known | _VARIABLES).items() if name in given}


def _by_year(rows: pd.DataFrame) -> dict[int, float]:
    return dict(zip(rows["year"], rows["value"], strict=True))


def _path(own: pd.DataFrame, baseline: pd.DataFrame, variable: str, words: tuple[str, str]) -> str:
    """A variable in the year when it is furthest from the baseline. Nothing if it never differs."""
    (name, unit), path = words, _by_year(own[own["variable"] == variable])
    usual = _by_year(baseline[baseline["variable"] == variable])
    gaps = {year: abs(path[year] - usual[year]) for year in path if year in usual}
    year = max(gaps, key=gaps.__getitem__, default=min(path))
    if gaps.get(year) == 0:
        return ""
    form = ",.1f" if unit else ",.0f" if abs(path[year]) >= 100 else ".3g"
    against = f" (baseline {number(usual[year], form)}{unit})" if gaps else ""
    return f"{name} is {number(path[year], form)}{unit} in {year}{against}"


def _shock(own: pd.DataFrame, variable: str, words: tuple[str, str]) -> str:
    rows = own[(own["variable"] == variable) & (own["value"] != 0)]
    if rows.empty:
        return ""
    (name, unit), sizes = words, rows["value"]
    size = number(max(sizes, key=abs), "+.3g")
    where = " in some sectors" * ("all" not in set(rows["sector"]))
    return f"{name} by {'up to ' * (sizes.nunique() > 1)}{size}{unit}{where}"
