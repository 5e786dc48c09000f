"""What is stated in two places must agree."""

import re

import pytest
import yaml

from firmstress import __version__
from firmstress.intake.accounts import ACCOUNTS
from firmstress.intake.layouts import FILES, INSTRUCTIONS
from firmstress.warehouse.project import project_dir
from firmstress.warehouse.settings import Settings
from generate import stale_files
from marts import MARTS

ROOT = project_dir()
INPUT_PAGES = (
    "intake.md",
    "reading.md",
    "quality.md",
    "early_warning.md",
    "annual_pd.md",
    "scenario.md",
)


def named_in(page):
    return set(re.findall(r"`(\w+)`", (ROOT / "docs" / page).read_text()))


def test_the_dbt_project_has_the_librarys_version_and_no_telemetry():
    project = yaml.safe_load((ROOT / "dbt_project.yml").read_text())
    assert project["version"] == __version__
    assert f"    {__version__}\n" in (ROOT / "macros" / "run.sql").read_text()
    assert project["flags"]["send_anonymous_usage_stats"] is False


@pytest.mark.parametrize("mart", MARTS)
def test_every_mart_and_column_is_described(mart):
    model = MARTS[mart]
    assert all(column["description"] for column in [model, *model["columns"]])
    assert mart in named_in("marts.md")


def test_every_setting_is_in_the_manual():
    assert set(Settings.model_fields) <= named_in("run.md")


@pytest.mark.parametrize("name", FILES | INSTRUCTIONS)
def test_every_input_column_is_in_the_manual(name):
    assert {name, *(FILES | INSTRUCTIONS)[name].columns} <= {
        word for page in INPUT_PAGES for word in named_in(page)
    }


def test_generated_blocks_are_up_to_date():
    assert not list(stale_files(ROOT)), "Run `make generate`."


@pytest.mark.parametrize("model", ["input_statements", "filings", "firm_years"])
def test_a_contract_has_every_account(graph, model):
    columns = graph.models[model].columns
    assert {columns[name].data_type for name in ACCOUNTS} == {"double"}
    assert all(columns[name].description == each["description"] for name, each in ACCOUNTS.items())


def test_every_account_has_a_known_kind_side_and_sign():
    sides = {"balance": ("asset", "liability", "equity"), "flow": ("income", "expense", "equity")}
    for account in ACCOUNTS.values():
        assert account["side"] in sides[account["kind"]]
        assert account["sign"] in ("positive", "either")


def test_every_shipped_check_says_why_what_to_do_and_who():
    for path in (ROOT / "expectations").rglob("*.yml"):
        for check in yaml.safe_load(path.read_text())["expectations"]:
            assert check["severity"] in ("critical", "warning")
            assert all(check["meta"][key] for key in ("name", "reason", "remedy", "owner"))
