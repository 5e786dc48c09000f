"""`firmstress init`: a user's dbt project that imports this one."""

import json
import textwrap
from pathlib import Path

from firmstress import __version__
from firmstress.intake.layouts import FILES, INSTRUCTIONS
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.project import project_dir
from firmstress.warehouse.settings import Settings

_PROJECT = """\
name: stress_test
profile: firmstress

flags:
  send_anonymous_usage_stats: false
  require_ref_searches_node_package_before_root: true

# They test the package's code, not your data.
unit_tests:
  firmstress:
    +enabled: false

vars:
  firmstress:
    # Each input comes from one of your models, or from a file in the data folder.
    source: models
    input_models: {statements: statements}
    data: data

    # Every other setting, at its default. The manual's docs/run.md explains each.
"""
_MODEL = """\
-- Replace this with a query on your own data. templates/statements.csv lists the columns.
select * from read_csv('example/statements.csv', types = {'firm_id': 'varchar'})
"""
_STATEMENTS = """\
firm_id,fiscal_year,sector,total_assets,total_liabilities,sales,operating_profit,financial_costs,\
net_profit,cash,short_term_debt,long_term_debt,is_synthetic
SYN1,2023,commerce,1000,600,1500,90,20,52,80,100,200,true
SYN1,2024,commerce,1050,610,1580,95,21,55,85,100,210,true
SYN2,2023,construction,800,650,700,45,30,11,20,150,250,true
SYN2,2024,construction,820,665,690,40,32,6,15,170,250,true
"""
_SCENARIOS = "scenario,horizon,sales_shock,rate_shock\nadverse,1,-15,3\nadverse,2,-10,3\n"
_SET_ELSEWHERE = ("source", "input_models", "data", "out", "threads", "demo_firms")


def start_project(folder: Path) -> str:
    """Write the project, and return what to do next."""
    package = project_dir()
    files = {
        "dbt_project.yml": _PROJECT + _commented_settings(),
        "packages.yml": f"# The copy that came with firmstress {__version__}.\n"
        f"packages:\n  - local: {json.dumps(str(package), ensure_ascii=False)}\n",
        "profiles.yml": (package / "profiles.yml").read_text(encoding="utf-8"),
        "selectors.yml": (package / "selectors.yml").read_text(encoding="utf-8"),
        ".gitignore": "dbt_packages/\nlogs/\noutput/\ntarget/\n",
        "models/statements.sql": _MODEL,
        "example/statements.csv": _STATEMENTS,
        "data/scenarios.csv": _SCENARIOS,
    }
    for name, layout in (FILES | INSTRUCTIONS).items():
        variables = ["gdp_growth", "policy_rate"] * (layout.further_columns == "variables")
        files[f"templates/{name}.csv"] = ",".join([*layout.columns, *variables]) + "\n"
    try:
        if taken := [name for name in files if (folder / name).exists()]:
            raise UserError(f"{folder} already holds {taken[0]}. Choose an empty folder.")
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(content, encoding="utf-8")
    except OSError as failure:
        raise UserError(f"Cannot write to {folder}: {failure}. Choose another folder.") from None
    return (
        f"Wrote a dbt project to {folder}. In it, run `dbt deps` and `dbt build` to try it on two "
        "synthetic firms.\nThen point models/statements.sql at your data, and fill in any of "
        "templates/ under data/."
    )


def _commented_settings() -> str:
    defaults = Settings().model_dump(mode="json", exclude=set(_SET_ELSEWHERE))
    lines = "".join(f"{name}: {json.dumps(value)}\n" for name, value in defaults.items())
    return textwrap.indent(lines, "    # ")
