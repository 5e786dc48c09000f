"""Turns pages into HTML files that share a masthead and navigation, and need no network."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.resources import files
from itertools import chain
from pathlib import Path
from typing import Any

import jinja2

from firmstress import __version__
from firmstress.report.blocks import Chart, Link, Section, Text
from firmstress.warehouse.manifests import marked

_PACKAGE = Path(__file__).parents[1]
_TEMPLATES = "report/templates"
FIRMS = "firms.html"


@dataclass(frozen=True)
class Page:
    """One HTML file of the report. A page with neither sections nor a template is left out."""

    file: str
    title: str
    # Its answer, in a sentence or two.
    lead: Text = ""
    sections: Sequence[Section] = ()
    # The file of the page that it belongs under. A page with no parent is in the main navigation.
    parent: str | None = None
    # Whether any navigation lists it.
    is_listed: bool = True
    # The path, from the firmstress package, of a template that extends base.html.
    template: str | None = None
    context: Mapping[str, Any] = field(default_factory=dict)
    style: str = ""
    # By path from the report's folder. The page loads its `scripts` in order, and they may load
    # its `data`, which is JavaScript too. That may be large, so it can be a generator.
    scripts: Mapping[str, str] = field(default_factory=dict)
    data: Iterable[tuple[str, str | bytes]] = ()
    # Whether its own scripts call `drawChart`.
    needs_plotly: bool = False
    # Whether it is to go out by itself, and so has no navigation and loads no other file.
    stands_alone: bool = False


@dataclass(frozen=True)
class Masthead:
    """What the top of every page says about the run."""

    subtitle: str
    is_synthetic: bool


def source(path: str) -> str:
    """The text of a script or style sheet, by its path from the firmstress package."""
    return (_PACKAGE / path).read_text(encoding="utf-8")


def write_pages(pages: Sequence[Page], masthead: Masthead, folder: Path) -> list[str]:
    """Write the pages that have content and the files that they load, and return their paths."""
    pages = [page for page in map(_without_gaps, pages) if page.sections or page.template]
    written: set[str] = set()
    for page in pages:
        scripts = _scripts(page)
        html = _html(page, [] if page.stands_alone else pages, masthead, scripts)
        loaded = () if page.stands_alone else scripts.items()
        named = chain([(page.file, html)], loaded, page.data)
        written |= write_files((each for each in named if each[0] not in written), folder)
    return sorted(written)


def write_files(named: Iterable[tuple[str, str | bytes]], folder: Path) -> set[str]:
    """Write each content to its path from `folder`, and return the paths."""
    written = set()
    for name, content in named:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(marked(f"reports/{name}", content))
        written.add(name)
    return written


def render_alone(page: Page, masthead: Masthead) -> str:
    """A page as one file that is no part of the report."""
    page = replace(_without_gaps(page), stands_alone=True)
    return _html(page, [], masthead, _scripts(page))


def _without_gaps(page: Page) -> Page:
    """The page without its empty blocks, and without the sections that have no others."""
    sections = [
        replace(section, blocks=[block for block in section.blocks if not block.is_empty])
        for section in page.sections
    ]
    return replace(page, sections=[section for section in sections if section.blocks])


def _scripts(page: Page) -> dict[str, str]:
    blocks = [block for section in page.sections for block in section.blocks]
    if not page.needs_plotly and not any(isinstance(block, Chart) for block in blocks):
        return dict(page.scripts)
    charts = source(f"{_TEMPLATES}/charts.js")
    return {"assets/plotly.js": _plotly(), "assets/charts.js": charts, **page.scripts}


@cache
def _plotly() -> str:
    return (files("plotly") / "package_data" / "plotly.min.js").read_text(encoding="utf-8")


def _html(page: Page, pages: Sequence[Page], masthead: Masthead, scripts: Mapping[str, str]) -> str:
    listed, top = [each for each in pages if each.is_listed], page.parent or page.file
    family = [each for each in listed if top in (each.file, each.parent)]
    template = _environment().get_template(page.template or "base.html")
    return template.render(
        **page.context,
        page=page,
        masthead=masthead,
        top=top,
        tabs=[each for each in listed if not each.parent],
        family=family if len(family) > 1 else [],
        has_search=any(each.file == FIRMS for each in pages),
        style=source(f"{_TEMPLATES}/report.css") + page.style,
        scripts=scripts,
        version=__version__,
    )


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([_PACKAGE / _TEMPLATES, _PACKAGE]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.tests["chart"] = lambda block: isinstance(block, Chart)
    environment.tests["link"] = lambda text: isinstance(text, Link)
    return environment
