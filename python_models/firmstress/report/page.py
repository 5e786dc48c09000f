"""Lists the report's pages, and renders them all."""

from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from firmstress.report import briefing, data, firms, lenders, sectors, validation
from firmstress.report.frame import Masthead, Page, write_pages
from firmstress.report.marts import Marts
from firmstress.report.summary import summarise

# In the order of the navigation.
_MAKERS: tuple[Callable[[Marts], list[Page]], ...] = (
    briefing.pages,
    sectors.pages,
    firms.pages,
    lenders.pages,
    validation.pages,
    data.pages,
)


def report_and_summarise(marts_folder: Path, folder: Path, out: Path) -> tuple[list[str], str]:
    """Write the report of marts that will go to `out`. Return its files and the build's summary."""
    with closing(Marts(marts_folder)) as marts:
        return write_report(marts, folder), summarise(marts, out)


def write_report(marts: Marts, folder: Path) -> list[str]:
    """Write every file of the report, and return their paths from `folder`."""
    masthead = Masthead(f"From the accounts of fiscal {marts.start_year}", marts.is_synthetic)
    return write_pages([page for make in _MAKERS for page in make(marts)], masthead, folder)
