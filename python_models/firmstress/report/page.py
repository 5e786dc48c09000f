"""Lists the report's pages, and renders them all."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from firmstress.report import briefing, data, firms, lenders, sectors, validation
from firmstress.report.frame import Masthead, Page, write_files, write_pages
from firmstress.report.marts import Marts
from firmstress.report.summary import summarise

_Maker = Callable[[Marts], list[Page]]
# In the order of the navigation.
_MAKERS: tuple[_Maker, ...] = (
    briefing.pages,
    sectors.pages,
    firms.pages,
    lenders.pages,
    validation.pages,
    data.pages,
)


def report_and_summarise(marts_folder: Path, folder: Path, out: Path) -> tuple[list[str], str]:
    """Write the report of marts that will go to `out`. Return its files and the build's summary."""
    with closing(Marts(marts_folder)) as marts, ThreadPoolExecutor(1) as beside:
        # The data on each firm takes as long as all other pages.
        of_firms = beside.submit(_with_data_written, firms.pages, marts_folder, folder)
        pages = {make: make(marts) for make in _MAKERS if make is not firms.pages}
        summary = summarise(marts, out)
        pages[firms.pages], data_files = of_firms.result()
        masthead = Masthead(f"From the accounts of fiscal {marts.start_year}", marts.is_synthetic)
        files = write_pages([page for make in _MAKERS for page in pages[make]], masthead, folder)
    return sorted({*files, *data_files}), summary


def _with_data_written(
    make: _Maker, marts_folder: Path, folder: Path
) -> tuple[list[Page], set[str]]:
    """Make pages in a session of their own, and write their data. Return them and its files."""
    with closing(Marts(marts_folder)) as marts:
        pages = make(marts)
        files = write_files((each for page in pages for each in page.data), folder)
    return [replace(page, data=()) for page in pages], files
