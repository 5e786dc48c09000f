"""What is stated in two places must agree."""

import re

import pytest
import yaml

from firmstress import __version__
from firmstress.intake.layouts import ACCOUNTS, FILES, INSTRUCTIONS
from firmstress.warehouse.project import project_dir
from firmstress.warehouse.settings import Settings

ROOT = project_dir()
INPUT_PAGES = ("inputs.md", "quality.md", "early-warning.md", "default-models.md", "scenarios.md")
MARTS = sorted(path.stem for path in (ROOT / "models" / "marts").glob("*.sql"))


def named_in(page):
    return set(re.findall(r"`(\w+)`", (ROOT / "docs" / page).read_text()))


def test_the_dbt_project_has_the_librarys_version_and_no_telemetry():
    project = yaml.safe_load((ROOT / "dbt_project.yml").read_text())
    assert project["version"] == __version__
    assert f"    {__version__}\n" in (ROOT / "macros" / "run.sql").read_text()
    assert project["flags"]["send_anonymous_usage_stats"] is False


@pytest.mark.parametrize("mart", MARTS)
def test_every_mart_and_column_is_described(mart):
    (model,) = yaml.safe_load((ROOT / "models" / "marts" / f"{mart}.yml").read_text())["models"]
    assert all(column["description"] for column in [model, *model["columns"]])
    assert mart in named_in("marts.md")


def test_every_setting_is_in_the_manual():
    assert set(Settings.model_fields) <= named_in("settings.md")


@pytest.mark.parametrize("name", FILES | INSTRUCTIONS)
def test_every_input_column_is_in_the_manual(name):
    assert {name, *(FILES | INSTRUCTIONS)[name].columns} <= {
        word for page in INPUT_PAGES for word in named_in(page)
    }


def test_sql_carries_every_account_that_the_reader_knows():
    macros = (ROOT / "macros" / "accounts.sql").read_text()
    assert sorted(re.findall(r"'(\w+)',", macros)) == sorted(ACCOUNTS)


def test_every_shipped_check_says_why_what_to_do_and_who():
    for path in (ROOT / "expectations").rglob("*.yml"):
        for check in yaml.safe_load(path.read_text())["expectations"]:
            assert check["severity"] in ("critical", "warning")
            assert all(check["meta"][key] for key in ("name", "reason", "remedy", "owner"))
