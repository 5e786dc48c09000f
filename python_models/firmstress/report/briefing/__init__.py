"""The briefing for a committee, and its public version. Each prints on two sheets."""

from firmstress.report.briefing import disclosure, hit, opening, scenario, sketches, trust
from firmstress.report.cautions import input_warnings
from firmstress.report.comparisons import headline_table, scenario_table
from firmstress.report.frame import Page, source
from firmstress.report.groups import Groups
from firmstress.report.marts import Marts
from firmstress.report.more_data import more_data
from firmstress.report.outlook import Outlook

# What fits on the sheets.
_GROUPS, _PUBLIC_GROUPS, _SCENARIOS, _WISHES = 7, 14, 4, 4


def pages(marts: Marts) -> list[Page]:
    outlook = Outlook(marts)
    groups, public = Groups.of(outlook), disclosure.public_outlook(marts)
    confidential = _content(outlook) | {
        "warnings": input_warnings(marts),
        "hit": [groups.table(_GROUPS, 6), hit.firms(outlook, _GROUPS), hit.lenders(outlook)],
        "scenarios": scenario_table(outlook, _SCENARIOS),
        "more_data": more_data(marts, _WISHES),
    }
    published = _content(public) | {
        "hit": [disclosure.public_groups(groups, public, _PUBLIC_GROUPS)],
        "rule": disclosure.RULE,
    }
    template, style = "briefing.html", source("report/templates/briefing.css")
    return [
        Page("index.html", "Briefing", template=template, context=confidential, style=style),
        Page(
            "public_briefing.html",
            "Public briefing",
            is_listed=False,
            template=template,
            context=published,
            style=style,
            stands_alone=True,
        ),
    ]


def _content(outlook: Outlook) -> dict[str, object]:
    """What both briefings say, each of the figures that its outlook may show."""
    topic = opening.lenders_topic(outlook)
    return {
        "outlook": outlook,
        "title": opening.title(outlook),
        "key_figures": opening.key_figures(outlook),
        "scenario": scenario.described(outlook),
        "key": sketches.key(outlook),
        "scenario_sketches": scenario.sketched(outlook),
        "firms": headline_table(outlook, "firms", "Firms", opening.terms_of_firms(outlook)),
        "firms_sketch": sketches.of_headline(outlook, "mean_pd", "share_of_debt_with_thin_cover"),
        "lenders": headline_table(outlook, topic, "Lenders", opening.terms_of_lenders(outlook)),
        "lenders_sketch": sketches.of_headline(outlook, "capital_ratio", "cumulative_impairment"),
        "trust": trust.points(outlook),
    }
