"""The report's first page."""

from firmstress.report.blocks import Section
from firmstress.report.findings import find
from firmstress.report.frame import Page
from firmstress.report.marts import Marts


def pages(marts: Marts) -> list[Page]:
    found = find(marts)
    tables = [table for table in (found.table, found.firms_at_risk) if table]
    lead, sections = " ".join(found.sentences), [Section("Findings", "", tables)]
    return [Page("index.html", "Briefing", lead, sections, template="base.html")]
