"""The manual's pages and their blocks of code."""

import re

from firmstress.warehouse.project import project_dir

PAGES = [project_dir() / "README.md", *sorted((project_dir() / "docs").glob("*.md"))]


def blocks(language, pages=PAGES):
    text = "".join(page.read_text(encoding="utf-8") for page in pages)
    return re.findall(rf"```{language}\n(.*?)```", text, flags=re.DOTALL)


def text_of(page):
    return (project_dir() / "docs" / page).read_text(encoding="utf-8")


def on_one_line(text):
    return " ".join(text.split())
