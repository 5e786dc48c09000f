import json
import shutil
import subprocess

import numpy as np
import pandas as pd
import yaml

from firmstress import __version__
from firmstress.cli import main
from firmstress.demo.writing import write_demo
from firmstress.warehouse.project import project_dir
from running import LIGHT, PROGRAMS, firmstress_build, write_files


def test_a_users_models_feed_the_job_and_their_own_column_predicts_default(tmp_path):
    write_demo(tmp_path / "raw", firms=300, seed=1, file_format="parquet")
    loans = pd.read_parquet(tmp_path / "raw" / "loans.parquet")
    late = loans[loans["days_past_due"] >= 30]
    tip_off = pd.DataFrame(
        {"firm_id": late["firm_id"], "fiscal_year": pd.to_datetime(late["as_of"]).dt.year - 1}
    )
    tip_off.drop_duplicates().assign(tip=1).to_parquet(tmp_path / "raw" / "tips.parquet")
    assert main(["init", str(tmp_path)]) == 0
    (tmp_path / "data" / "scenarios.csv").unlink()
    project = yaml.safe_load((tmp_path / "dbt_project.yml").read_text())
    project["vars"] |= {"another_package_setting": 1, "tax_rate": 0.3}
    project["vars"]["firmstress"] |= yaml.safe_load(f"{{{LIGHT}}}") | {
        "pd_covariates": ["Tip off"],
        "input_models": {
            "statements": "accounts",
            "loans": "registry",
            "macro": "economy",
            "scenarios": "paths",
        },
    }
    write_files(
        tmp_path,
        {
            "dbt_project.yml": yaml.safe_dump(project),
            "models/accounts.sql": """
                select * exclude (tip), coalesce(tip, 0) as "Tip off", 7 as roa
                from 'raw/statements.parquet'
                left join 'raw/tips.parquet' using (firm_id, fiscal_year)
            """,
            "models/registry.sql": "select * from 'raw/loans.parquet'",
            "models/economy.sql": "select * from 'raw/macro.parquet'",
            "models/paths.sql": "select * from 'raw/scenarios.parquet'",
        },
    )
    subprocess.run([PROGRAMS / "dbt", "deps"], cwd=tmp_path, check=True, capture_output=True)

    build = firmstress_build(tmp_path / "output").succeeded()
    firm_years = build["firm_years"]
    assert set(firm_years["source_file"]) == {"accounts"}
    assert set(firm_years["tip_off"]) == {0, 1} and (firm_years["input_roa"] == 7).all()
    np.testing.assert_allclose(firm_years["roa"], firm_years.eval("net_profit / total_assets"))
    assert (build["model_performance"].query("model != 'reference'")["auc"] > 0.99).all()
    assert build["stressed_firm_years"]["pd"].notna().sum() > 500
    assert build["run_settings"].set_index("name").loc["tax_rate", "value"] == "0.3"

    subprocess.run(
        [PROGRAMS / "dbt", "docs", "generate"],
        cwd=tmp_path,
        check=True,
        capture_output=True,
    )
    manifest, catalog = (
        json.loads((tmp_path / "target" / f"{n}.json").read_text()) for n in ("manifest", "catalog")
    )
    mart = "model.firmstress.bank_capital"
    assert set(catalog["nodes"][mart]["columns"]) == set(manifest["nodes"][mart]["columns"])
    assert mart in manifest["parent_map"]["exposure.firmstress.stability_report"]


def test_a_package_of_another_version_is_refused(tmp_path):
    assert main(["init", str(tmp_path)]) == 0
    package = tmp_path / "dbt_packages" / "firmstress"
    for name in ("models", "macros", "seeds"):
        shutil.copytree(project_dir() / name, package / name)
    shutil.copy(project_dir() / "dbt_project.yml", package)
    macro = package / "macros" / "run.sql"
    macro.write_text(macro.read_text().replace(__version__, "0.0.9"))
    build = firmstress_build(tmp_path / "out")
    assert build.status == 1 and "package firmstress is version 0.0.9" in build.errors
