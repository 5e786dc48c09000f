"""What the manual shows must be accepted. Its queries and the README's steps run in test_report."""

import re
import shlex

import pytest
import yaml

from firmstress.cli import _parser, main
from firmstress.warehouse.project import project_dir
from firmstress.warehouse.settings import Settings
from manual import PAGES, blocks
from reading import read

INPUT_OF_FIRST_COLUMN = {
    "scenario": "scenarios",
    "equation": "coefficients",
    "grade": "rating_scale",
}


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
