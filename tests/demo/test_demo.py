import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.stats import kurtosis

from firmstress.cli import main
from firmstress.cli.build import _PREPARING
from firmstress.demo import economy, filings, truth
from firmstress.demo.economy import Economy
from firmstress.demo.writing import folder_to_read
from firmstress.warehouse import second_process
from firmstress.warehouse.frames import stamp
from firmstress.warehouse.settings import Settings


@pytest.fixture(scope="module")
def demo():
    return Economy(firms=3000, seed=1)


@pytest.fixture(scope="module")
def block(demo):
    return next(demo.blocks())


def test_the_economy_has_the_features_of_a_real_one(demo, block):
    statements, loans = block.inputs["statements"], block.inputs["loans"]
    years = statements.groupby("firm_id")["fiscal_year"].agg(["min", "max", "nunique"])
    assert statements["fiscal_year"].nunique() == 25
    assert statements["sector"].nunique() == 14
    assert (years["min"] > truth.FIRST_YEAR).mean() > 0.3
    assert (years["max"] < truth.LAST_YEAR).mean() > 0.3
    assert (years["max"] - years["min"] + 1 > years["nunique"]).mean() > 0.1
    assert 0.02 < (statements["equity"] < 0).mean() < 0.1
    assert kurtosis(block.lives["log_sales_change"]) > 2
    assert list(demo.history.query("gdp_growth < 0").index) == [2009, 2020]
    assert loans["lender_id"].nunique() == 8 and loans["as_of"].nunique() == 300
    assert set(block.inputs["firm_events"]["event"]) == {"insolvency", "recovery", "other_exit"}
    assert 350 < block.inputs["prices"]["firm_id"].nunique() < 550
    assert set(statements["fault"]) == {"", *filings.FAULTS}


def test_statements_balance_unless_a_fault_was_planted(block):
    sound = block.inputs["statements"].query("fault == ''")
    for identity in (
        "total_assets - total_liabilities - equity",
        "sales - operating_costs + other_operating_income + other_operating_gains"
        " - operating_profit",
        "operating_profit + financial_income - financial_costs - pretax_profit",
        "pretax_profit - taxes - net_profit",
    ):
        assert (sound.eval(identity).abs() < 1e-9 * sound["total_assets"]).all(), identity
    assert sound.eval("current_liabilities + long_term_debt <= total_liabilities * 1.000001").all()


def test_about_13_percent_of_borrowers_fall_30_days_past_due(block):
    loans = block.inputs["loans"]
    worst = loans.groupby(["firm_id", loans["as_of"].dt.year])["days_past_due"].max()
    assert (worst >= 30).mean() == pytest.approx(0.13, abs=0.015)


def test_a_logit_on_the_true_terms_recovers_the_default_risk_and_its_frailty(demo, block):
    lives = block.lives.set_index(["firm_id", "fiscal_year"])
    following = lives.rename(lambda year: year - 1, level="fiscal_year").query("opening_debt > 0")
    rows = lives.index.intersection(following.index)
    terms = truth.default_risk_terms(lives.loc[rows])
    years = pd.get_dummies(rows.get_level_values("fiscal_year") + 1, dtype=float).set_axis(rows)
    offset = lives.loc[rows, "sector"].map({s.name: s.default_effect for s in truth.SECTORS})
    fit = sm.Logit(following.loc[rows, "is_in_default"], terms.join(years), offset=offset).fit(
        disp=0
    )

    macro = demo.history.loc[years.columns]
    cycle = truth.DEFAULT_GDP_EFFECT * (macro["gdp_growth"] / 100 - truth.TREND_GDP_GROWTH)
    year_effects = truth.DEFAULT_CONSTANT + cycle + macro["frailty"]
    expected = pd.concat([pd.Series(truth.DEFAULT_COEFFICIENTS), year_effects])
    assert ((fit.params - expected).abs() < 4 * fit.bse).all()
    assert np.corrcoef(fit.params[years.columns] - cycle, macro["frailty"])[0, 1] > 0.8


def test_blocks_hold_different_firms_and_all_of_them(monkeypatch):
    monkeypatch.setattr(economy, "_BLOCK_FIRMS", 40)
    firms = pd.concat(block.inputs["firms"] for block in Economy(100, seed=1).blocks())
    assert firms["firm_id"].nunique() == firms["log_size"].nunique() == 100


def test_the_seed_alone_decides_the_files(tmp_path):
    def written(name, seed):
        assert main(["demo", str(tmp_path / name), "--firms", "40", "--seed", seed]) == 0
        return {path.name: path.read_bytes() for path in (tmp_path / name).iterdir()}

    first = written("first", "1")
    assert len(first) == 8
    assert written("again", "1") == first
    assert written("other", "2")["statements.csv"] != first["statements.csv"]


def test_the_demo_never_overwrites_inputs(tmp_path, capsys):
    (tmp_path / "statements.xlsx").write_text("mine")
    assert main(["demo", str(tmp_path)]) == 1
    assert "already holds statements.xlsx" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_a_build_takes_the_economy_that_the_second_process_wrote(tmp_path):
    settings = Settings(out=str(tmp_path), demo_firms=100)
    with second_process.started():
        second_process.begin(_PREPARING, settings)()
    written = {path: stamp(path) for path in (tmp_path / "synthetic_inputs").iterdir()}
    assert {path: stamp(path) for path in folder_to_read(settings).iterdir()} == written


def test_a_build_writes_the_economy_again_only_if_it_would_differ(tmp_path):
    def written(**settings):
        folder = folder_to_read(Settings(out=str(tmp_path), **{"demo_firms": 100} | settings))
        return (folder / "statements.parquet").stat().st_mtime_ns, pd.read_parquet(
            folder / "statements.parquet"
        )

    when, first = written()
    assert written()[0] == when
    assert not written(seed=2)[1].equals(first)
    assert written()[1].equals(first)
    first.head(1).to_parquet(tmp_path / "synthetic_inputs" / "statements.parquet")
    assert written()[1].equals(first)
