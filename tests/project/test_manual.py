"""What the manual shows must be accepted. Its queries and the README's steps run in test_report."""

import re
import shlex

import pytest
import yaml

from firmstress.cli import _parser, main
from firmstress.warehouse.project import project_dir
from firmstress.warehouse.settings import Settings
from manual import PAGES, blocks, text_of
from marts import MARTS
from reading import read

INPUT_OF_FIRST_COLUMN = {
    "scenario": "scenarios",
    "equation": "coefficients",
    "grade": "rating_scale",
}
NUMBERED_ITEM = re.compile(
    r"\b(?i:table|figure|equation|footnote|section)s? ([A-Z]?\d|I+\b)|\b(Annex|Appendix) [A-Z]\b"
)
# The first author of each paper in the README's list of sources.
AUTHORS = re.findall(r"^- ([\w-]+)[^(\n]* \(\d{4}\), \*", PAGES[0].read_text("utf-8"), re.MULTILINE)


@pytest.mark.parametrize(
    "command", re.findall(r"^firmstress .*", "".join(blocks("sh")), re.MULTILINE)
)
def test_each_command_and_its_settings_are_accepted(command):
    ours, _, for_dbt = command.partition(" -- ")
    arguments = _parser().parse_args(shlex.split(ours, comments=True)[1:])
    given = yaml.safe_load(getattr(arguments, "vars", "{}"))
    assert set(given) <= Settings.from_vars(given).model_fields_set
    selectors = yaml.safe_load((project_dir() / "selectors.yml").read_text())["selectors"]
    assert set(re.findall(r"--selector (\w+)", for_dbt)) <= {each["name"] for each in selectors}


@pytest.mark.parametrize(
    "text", [b for b in blocks("yaml") if b.split(":")[0] in Settings.model_fields]
)
def test_each_setting_is_accepted(text):
    given = yaml.safe_load(text)
    assert set(given) <= Settings.from_vars(given).model_fields_set


@pytest.mark.parametrize(
    "text", [b for b in blocks("csv") if b.split(",")[0] in INPUT_OF_FIRST_COLUMN]
)
def test_each_input_is_read(text, tmp_path):
    name = INPUT_OF_FIRST_COLUMN[text.split(",")[0]]
    (tmp_path / "statements.csv").write_text("firm_id,fiscal_year,total_assets,total_liabilities\n")
    (tmp_path / f"{name}.csv").write_text(text)
    assert read(tmp_path, name)["source_row"].max() == len(text.splitlines())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_leads_somewhere(page):
    for path, anchor in re.findall(
        r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")
    ):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def passages(text):
    """Each sentence, and each row of a table with its header and the last first cell."""
    for paragraph in re.sub(r"```.*?```", "", text, flags=re.DOTALL).split("\n\n"):
        lines, subject = paragraph.strip().splitlines(), ""
        if paragraph.lstrip().startswith("|"):
            for row in lines:
                subject = row.split("|")[1].strip() or subject
                yield f"{lines[0]} {subject} {row}"
        else:
            yield from re.split(r"(?<=[.?])\s+(?![a-z(])|\n(?=- |\d+\. )", paragraph)


def unattributed(text):
    return [
        passage
        for passage in passages(text)
        if NUMBERED_ITEM.search(passage) and not any(author in passage for author in AUTHORS)
    ]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_reference_to_a_table_figure_or_equation_names_its_paper(page):
    assert unattributed(page.read_text(encoding="utf-8")) == []


def test_a_paper_that_only_the_sentence_before_names_does_not_count():
    text = "This is Table 2 of Burova and others (2020). See also equation 3. The table is long."
    assert unattributed(text) == ["See also equation 3."]


def test_the_page_on_quoting_explains_every_headline(demo):
    named = set(re.findall(r"`(\w+)`", text_of("quoting.md")))
    assert set(demo["headlines"]["measure"]) <= named


def test_the_readme_lists_every_page_and_the_marts_that_dbts_docs_call_key():
    readme = PAGES[0].read_text(encoding="utf-8")
    contents = readme.partition("## Manual")[2]
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in contents] == []
    listed = re.findall(r"^\| `(\w+)` \|", readme.partition("| Mart |")[2].split("\n\n")[0], re.M)
    assert set(listed) == {
        name for name, mart in MARTS.items() if mart["config"].get("tags") == "key_mart"
    }


def test_each_file_that_the_developers_page_names_exists():
    root = project_dir()
    folders = ("models", "macros", "seeds", "python_models", "docs", "tests")
    files = [
        path.as_posix() for name in folders for path in (root / name).rglob("*") if path.is_file()
    ]
    page = (root / "docs" / "development.md").read_text(encoding="utf-8")
    for name in re.findall(r"`([\w/]+\.(?:py|sql|csv|md|R))`", page):
        assert any(file.endswith("/" + name) for file in files), name


def test_inits_commented_settings_are_the_defaults_and_it_replaces_nothing(tmp_path, capsys):
    assert main(["init", str(tmp_path)]) == 0
    text = (tmp_path / "dbt_project.yml").read_text()
    given = yaml.safe_load(re.sub(r"# (\w+: )", r"\1", text))["vars"]["firmstress"]
    assert len(given) > 60
    assert Settings.from_vars(given) == Settings(source="models", data="data")
    assert main(["init", str(tmp_path)]) == 1 and "already holds" in capsys.readouterr().err
