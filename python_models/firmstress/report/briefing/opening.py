"""The briefing's title, its key figures, and the terms that its tables use."""

from dataclasses import dataclass

from firmstress.report.outlook import Outlook
from firmstress.report.words import label, number

_TITLES = {
    "mean_pd": "firms' mean probability of default is {}",
    "share_of_debt_with_thin_cover": "{} of firms' debt has thin interest cover",
}
# In the order of preference.
_KEY_FIGURES = {
    "firms_at_risk": "firms at risk of default",
    "share_of_debt_with_thin_cover": "of debt has thin interest cover",
    "cumulative_impairment": "of credit losses",
    "lenders_below_requirement": "lenders short of capital",
    "firms_with_thin_cover": "firms with thin interest cover",
    "debt_at_risk": "owed by the firms at risk",
}
_MOST_KEY_FIGURES = 4


@dataclass(frozen=True)
class KeyFigure:
    value: str
    meaning: str
    beside: str


def title(outlook: Outlook) -> str:
    quoted = outlook.quoted()
    for measure, words in _TITLES.items():
        if figure := outlook.figure(measure, quoted):
            text = f"{outlook.when(quoted)}, {words.format(figure.text)}{outlook.dated(quoted)}"
            baseline = outlook.figure(measure, outlook.baseline())
            return f"{text}, against {baseline.text} in the baseline" if baseline else text
    if outlook.withheld:
        return "Too few firms stand behind the main figures to publish them"
    return "The accounts are too incomplete to judge these firms"


def key_figures(outlook: Outlook) -> list[KeyFigure]:
    found, worst = [], outlook.marts.headlines.worst()
    for measure in filter(worst.__contains__, _KEY_FIGURES):
        topic = worst[measure].topic
        if not (figure := outlook.figure(measure, outlook.quoted(topic))):
            continue
        value = figure.text
        if figure.unit in ("firms", "lenders") and not outlook.is_public:
            # A mean over draws counts the firms that remain, which are fewer than those counted.
            is_whole = measure != "firms_with_thin_cover" or not (
                figure.horizon and outlook.marts.has_draws
            )
            value += f" of {number(figure.counted)}" * is_whole
        beside = f"{'By' if measure == 'cumulative_impairment' else 'In'} {figure.fiscal_year}"
        if baseline := outlook.figure(measure, outlook.baseline(topic)):
            beside += f". Baseline: {baseline.text}"
        found.append(KeyFigure(value, _KEY_FIGURES[measure], beside))
    return found[:_MOST_KEY_FIGURES]


def lenders_topic(outlook: Outlook) -> str:
    """The topic of the lenders' table, which with no scenario or capital is today's risk."""
    return "lenders" if outlook.measures("lenders") else "value_at_risk"


def terms_of_firms(outlook: Outlook) -> str:
    marts, quoted = outlook.marts, outlook.quoted()
    worst, terms = marts.headlines.worst(), []
    if any(row.is_quoted_scenario and row.horizon > 1 for row in marts.headlines.rows):
        terms.append(f"{outlook.year(quoted)} is the scenario's worst year for firms.")
    if "mean_pd" in worst:
        default = _default(marts.settings["default_definition"])
        terms.append(
            f"The probability of default (PD) is that of {default} within a year. A firm is at "
            "risk when its PD passes a threshold that favours catching defaults, so far fewer are "
            "expected to default."
        )
    if "firms_with_thin_cover" in worst:
        times = float(marts.settings["cover_threshold"])
        terms.append(f"Cover is thin when operating profit is below {times:g} times interest.")
    if marts.has_draws and worst:
        terms.append(
            "The figures count the firms that are expected to remain, and no new ones, so judge "
            "them against the baseline."
        )
        if "firms_at_risk" in worst:
            terms.append(
                "The number at risk counts all of today's firms, and can rise even in the "
                "baseline, since a future PD averages over good and bad luck."
            )
    return " ".join(terms)


def terms_of_lenders(outlook: Outlook) -> str:
    marts = outlook.marts
    if not marts.loss_definition:
        return ""
    terms = [f"Losses count {_default(marts.loss_definition)}."]
    if not marts.has_loans:
        terms.append("With no register of loans, firms' own debt stands for the lenders' book.")
    if lenders_topic(outlook) == "value_at_risk":
        confidence = 100 * float(marts.settings["capital_confidence"])
        terms.append(f"A very bad year is worse than {confidence:g}% of years.")
    elif outlook.scenario and outlook.is_public:
        terms.append("Each book keeps its size.")
    elif outlook.scenario:
        book = marts("select exposure from lender_paths where lender_id = 'all' and horizon = 0")
        size = marts.money(book["exposure"].max())
        terms.append(f"The loans come to {size} today, and each book keeps its size.")
    if "shortfall" in marts.headlines.worst():
        terms.append("One lender's surplus does not cover another's shortfall.")
    return " ".join(terms)


def _default(definition: str) -> str:
    return label(definition).lower()
