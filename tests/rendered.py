"""Reads the charts and tables out of a report's HTML, without a browser."""

import html
import json
import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Block:
    note: str
    # A chart's Plotly figures, by the name in its selector. One with no selector has the name "".
    views: dict
    # A table's cells, without its header.
    rows: list

    def traces(self, view=""):
        return {trace.get("name"): trace for trace in self.views[view]["data"]}

    def points(self, name, view=""):
        trace = self.traces(view)[name]
        return {x: y for x, y in zip(trace["x"], trace["y"], strict=True) if y is not None}


def pages_in(folder):
    """The blocks of each page, by the page's title and then by their own."""
    pages = {}
    for path in folder.glob("*.html"):
        page = path.read_text(encoding="utf-8")
        figures = re.findall(r"<figure.*?</figure>", page, re.DOTALL)
        blocks = {_texts("h3", each)[0]: _block(each) for each in figures if "<h3" in each}
        pages[_texts("title", page)[0].partition(" · ")[0]] = blocks
    return pages


def _block(figure):
    views = {}
    for text in re.findall(r'<script type="application/json">(.*?)</script>', figure, re.DOTALL):
        first = json.loads(text, parse_constant=_refuse)
        meta = first["layout"].get("meta", {"names": [""], "others": []})
        views = dict(zip(meta["names"], [first, *meta["others"]], strict=True))
    rows = [_texts("td", row) for row in re.findall(r"<tr.*?</tr>", figure, re.DOTALL)]
    return Block("".join(_texts("figcaption", figure)), views, list(filter(None, rows)))


def _texts(tag, markup):
    found = re.findall(rf"<{tag}\b[^>]*>(.*?)</{tag}>", markup, re.DOTALL)
    return [html.unescape(re.sub(r"<.*?>", "", text)) for text in found]


def _refuse(constant):
    raise ValueError(f"A browser cannot read {constant} in JSON")
