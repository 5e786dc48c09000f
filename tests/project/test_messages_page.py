"""The manual's page of messages must quote what the product really says."""

import ast
import re

import pytest

from firmstress.warehouse.project import library_dir, project_dir
from manual import on_one_line, text_of

QUOTED = re.findall(r'^\| "(.+?)" \|', text_of("messages.md"), re.MULTILINE)


def strings_in(path):
    """The texts in a source file, with those that run over several lines joined up."""
    source = path.read_text(encoding="utf-8")
    if path.suffix == ".sql":
        return re.sub(r"'\s*\|\|\s*'", "", source).replace("''", "'")
    if path.suffix == ".yml":
        return source
    constants = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Constant)]
    return " | ".join(node.value for node in constants if isinstance(node.value, str))


@pytest.fixture(scope="module")
def sources():
    patterns = ("models/**/*.sql", "macros/*.sql", "expectations/**/*.yml")
    paths = [path for pattern in patterns for path in project_dir().glob(pattern)]
    return [on_one_line(strings_in(path)) for path in [*paths, *library_dir().rglob("*.py")]]


def test_each_row_of_the_page_quotes_a_message():
    rows = re.findall(r"^\| (?!The message says)", text_of("messages.md"), re.MULTILINE)
    assert len(QUOTED) == len(rows) > 0


@pytest.mark.parametrize("message", QUOTED)
def test_each_quoted_message_is_in_one_source_file(sources, message):
    # The console joins a warning's name to its text with a colon.
    parts = [part.strip() for part in re.split("…|: ", message)]
    assert any(all(part in source for part in parts) for source in sources)
