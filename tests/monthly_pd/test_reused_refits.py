"""A refit through history is reused until anything that was known at its time changes."""

import duckdb
import numpy as np
import pandas as pd
import pytest

from firmstress.monthly_pd import real_time
from firmstress.warehouse.reuse import ResultCache
from firmstress.warehouse.settings import Settings

# The months of refitting, in a registry of 48.
PERIODS = [12, 13, 15, 19, 27, 39]
NUMBERS = ("filed_roa", "spread_roa", "filed_leverage", "spread_leverage", "conduct_late")


@pytest.fixture(scope="module")
def months():
    rng = np.random.default_rng(0)
    firm, period = np.arange(400).repeat(48), np.tile(range(48), 400)
    return pd.DataFrame({name: rng.normal(size=len(firm)) for name in NUMBERS}).assign(
        firm_id=[f"{each:03d}" for each in firm],
        period=period,
        phase=rng.integers(1000, size=400)[firm],
        industry=np.where(firm % 2, "trade", "mining"),
        outcome=rng.random(len(firm)) < 0.2,
        sample="training",
        spread_known_period=period // 12 * 12 + 16,
    )


@pytest.fixture
def refit(tmp_path, monkeypatch):
    """Gives the refits, and the months whose refits were not reused."""
    made, fit = [], real_time._refit
    monkeypatch.setattr(real_time, "_MOST_ROWS", 3000)
    monkeypatch.setattr(real_time, "_refit", lambda *given: made.append(given[1]) or fit(*given))

    def run(months, name="refits", **chosen):
        made.clear()
        settings = Settings(out=str(tmp_path), **chosen)
        keyed = duckdb.from_df(months.assign(firm_key=pd.factorize(months["firm_id"], True)[0]))
        refits = real_time.refit_through_history(keyed, settings, ResultCache(settings, name))
        return refits["refit"].to_pylist(), sorted(made)

    return run


def test_a_new_vintage_with_new_borrowers_refits_only_its_own_year(months, refit):
    months = months.query("period >= 36 or not firm_id.str.endswith('7')")
    # Until a year's closing statement is filed, its months have the last one's ratios.
    is_unfiled = months["spread_known_period"] > 35
    unknown = {f"spread_{n}": months[f"filed_{n}"] for n in ("roa", "leverage")}
    before = months.mask(is_unfiled, months.assign(**unknown, spread_known_period=np.nan), axis=0)
    assert (
        refit(before.astype({"spread_known_period": "Int64"}).query("period < 36"))[1]
        == PERIODS[:-1]
    )
    reused, made = refit(months)
    assert made == [39] and len(reused) == len(PERIODS)
    assert reused == refit(months.sample(frac=1, random_state=0), name=None, threads=1)[0]


@pytest.mark.parametrize(
    ("column", "value"),
    [
        *((name, 9.0) for name in NUMBERS),
        ("outcome", True),
        ("industry", "farming"),
        ("phase", -1),
        ("sample", "test"),
        ("spread_known_period", 30),
    ],
)
def test_a_change_to_the_past_refits_from_when_it_was_known(months, refit, column, value):
    refit(months)
    changed = months.copy()
    changed.loc[months.query("period == 5 and not outcome").index[0], column] = value
    assert refit(changed)[1][0] == 19


def test_a_setting_refits_all(months, refit):
    refit(months)
    assert refit(months, monthly_link="logit")[1] == PERIODS


def test_refits_do_not_depend_on_how_many_share_a_scan(months, refit, monkeypatch):
    together = refit(months, name=None)
    monkeypatch.setattr(real_time, "_MOST_ROWS_READ", 4000)
    assert refit(months, name=None) == together
