"""The draws, on a synthetic panel with known slopes."""

from dataclasses import replace

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import worlds
from firmstress.stress.donors import Donors
from firmstress.stress.learning import donors_table
from firmstress.stress.saving import SavedSlopes
from firmstress.stress.states import ACCOUNTS, amounts_in, amounts_of, state_of
from firmstress.warehouse.settings import Settings
from simulating import REFERENCE_SLOPES, steady
from worlds import simulated

CALM = {"gdp_growth": 0.02, "inflation": 0.04, "stock_return": 0.05}
# For each driver, the direction that hurts and a large move.
ADVERSE = {
    "gdp_growth": -0.15,
    "stock_return": -0.7,
    "policy_rate_change": 0.1,
    "credit_spread_change": 0.1,
    "exchange_rate_change": 1.0,
    "sales_shock": -0.6,
    "cost_shock": 0.5,
    "rate_shock": 0.1,
    "spread_shock": 0.1,
    "exchange_rate_shock": 1.0,
}
NO_COEFFICIENTS = pd.DataFrame(columns=["equation", "term", "sector", "estimate", "is_supplied"])


@pytest.fixture(scope="module")
def drawn():
    return worlds.analogues()


@pytest.fixture(scope="module")
def awkward(drawn):
    """The same donors for firms with no sales, vast losses, negative costs or negative equity."""
    firms, random = drawn.firms.copy(), np.random.default_rng(1)
    firms["sales"] *= random.choice([0, 0.01, 1], len(firms))
    firms["operating_profit"] = firms["total_assets"] * random.choice([-3, -0.1, 0, 2], len(firms))
    firms["operating_costs"] = firms["sales"] - firms["operating_profit"]
    firms["total_liabilities"] *= random.choice([1, 5], len(firms))
    firms["financial_costs"] *= random.choice([np.nan, 0, 1, 30], len(firms))
    return replace(drawn, firms=firms)


@st.composite
def scenarios(draw, years=1):
    shares = st.lists(st.floats(-0.5, 1), min_size=years, max_size=years)
    return steady(years, **{name: size * np.array(draw(shares)) for name, size in ADVERSE.items()})


def test_the_accounts_follow_from_the_state(drawn):
    amounts = amounts_in(drawn.firms)
    back = amounts_of(state_of(amounts))
    for name in ACCOUNTS:
        np.testing.assert_allclose(back[name], amounts[name], rtol=1e-9)


def test_the_true_slopes_are_found(drawn):
    slopes = drawn.donors.slopes
    for sector, true in worlds.SALES_ON_GDP.items():
        assert slopes.by_sector[sector] == pytest.approx(true, abs=0.25)
    assert slopes.channels["sales"].slope("inflation") == pytest.approx(1, abs=0.1)
    assert slopes.channels["market_value"].slope("stock_return") == pytest.approx(1.2, abs=0.05)
    assert slopes.channels["margin"].slope("gdp_growth") < 0.15


def test_sectors_that_differ_only_by_chance_get_the_common_slope():
    rows = worlds.panel().query("sector == 'grocers'")
    rows = rows.assign(sector=(rows["firm_id"].astype(int) % 8).astype(str))
    start = rows[rows["fiscal_year"] == worlds.START]
    slopes = Donors.learn(worlds.transitions(rows), start, worlds.history(), Settings()).slopes
    assert list(slopes.by_sector.values()) == pytest.approx([1] * 9, abs=0.12)


def test_a_recession_gives_each_sector_its_true_growth(drawn):
    (year,) = simulated(drawn, steady(1, gdp_growth=-0.05, inflation=0.1), range(1))
    growth = np.log(year["sales"] / drawn.firms["sales"].to_numpy())
    found = growth.groupby(drawn.firms["sector"].to_numpy()).mean()
    assert found.to_dict() == pytest.approx({"builders": -0.05, "grocers": 0.05}, abs=0.02)


def test_ordinary_years_do_not_drift(drawn):
    start, end = drawn.firms, simulated(drawn, steady(5, **CALM), range(20))[-1]
    for name in ("total_liabilities", "operating_profit", "financial_debt"):
        first, last = ((each[name] / each["total_assets"]).median() for each in (start, end))
        assert last == pytest.approx(first, abs=0.02), name


def test_firms_leave_and_start_to_borrow_at_the_true_rates(drawn):
    assert drawn.donors.exit_chance.mean() == pytest.approx(worlds.EXIT_RATE, abs=0.01)
    had_none = np.tile(drawn.firms["financial_debt"] == 0, 50)
    (year,) = simulated(drawn, steady(1, **CALM), range(50))
    borrows = year["financial_debt"][had_none] > 0
    assert borrows.mean() == pytest.approx(worlds.BORROWING_RATE, abs=0.05)


def test_a_rise_in_rates_costs_the_variable_share_of_debt_once(drawn):
    (calm,), (dear,) = (
        simulated(drawn, steady(1, **CALM, policy_rate_change=rise), range(20))
        for rise in (0, 0.03)
    )
    debt = np.tile(drawn.firms["financial_debt"], 20)
    more = dear["financial_costs"] - calm["financial_costs"]
    np.testing.assert_allclose(more, 0.8 * 0.03 * debt, atol=1e-9)
    taxed = (calm["taxes"] > 0) & (dear["taxes"] > 0)
    np.testing.assert_allclose((calm - dear)["net_profit"][taxed], 0.75 * more[taxed], atol=1e-9)


def test_the_donors_own_changes_in_rates_are_taken_out(drawn):
    """Rates moved by 3 points in a typical year. Without that, interest follows debt."""
    before, after = drawn.donors.before, drawn.donors.after
    kept_debt = (before["financial_debt"] > 0) & (after["financial_debt"] > 0)
    rows = worlds.transitions(worlds.panel()).query("financial_debt * next_financial_debt > 0")
    raw = np.log(rows["next_financial_costs"] / rows["financial_costs"])
    cleaned = (after["financial_costs"] - before["financial_costs"])[kept_debt]
    assert np.median(abs(cleaned)) < np.median(abs(raw)) / 4


@settings(max_examples=25)
@given(st.data())
def test_every_draw_balances(drawn, awkward, data):
    for year in simulated(
        data.draw(st.sampled_from([drawn, awkward])), data.draw(scenarios(years=4))
    ):
        assets = year["total_assets"]
        np.testing.assert_allclose(year["total_liabilities"] + year["equity"], assets, rtol=1e-6)
        np.testing.assert_allclose(year["pretax_profit"] - year["taxes"], year["net_profit"])
        assert (assets > 0).all() and (year[["sales", "financial_debt"]] >= 0).all(axis=None)
        assert (year["financial_debt"] <= year["total_liabilities"] + 1e-9 * assets).all()


@settings(max_examples=60)
@given(scenarios(), st.sampled_from(list(ADVERSE)), st.floats(0.01, 0.3), st.booleans())
def test_in_the_first_year_an_adverse_move_raises_no_firms_profit(
    drawn, awkward, scenario, driver, share, is_awkward
):
    harsher = scenario.assign(**{driver: scenario[driver] + share * ADVERSE[driver]})
    firms = awkward if is_awkward else drawn
    (mild,), (harsh,) = simulated(firms, scenario), simulated(firms, harsher)
    rounding = 1e-9 * mild["total_assets"]
    for name in ("operating_profit", "net_profit", "equity"):
        assert (harsh[name] <= mild[name] + rounding).all(), name
    saved, lost = (mild[name] - harsh[name] for name in ("operating_costs", "sales"))
    assert (saved <= lost + rounding).all()


@settings(max_examples=15)
@given(st.floats(0.01, 1))
def test_a_depreciation_leaves_no_firm_better_off(drawn, size):
    calm, weak = (simulated(drawn, steady(3, **CALM, exchange_rate_shock=s)) for s in (0, size))
    owes = np.tile(drawn.firms["foreign_currency_debt"] > 0, 3)
    for before, after in zip(calm, weak, strict=True):
        for name in ("equity", "net_cash"):
            assert (after[name] <= before[name] + 1e-9 * before["total_assets"]).all()
        assert (after["equity"] < before["equity"]).tolist() == owes.tolist()


def test_the_ends_of_the_interval_lie_on_either_side_and_widen_with_the_depth(drawn):
    widths = []
    for growth in (-0.02, -0.1):
        low, middle, high = (
            simulated(drawn, steady(1, gdp_growth=growth), lean=lean)[0]["sales"]
            for lean in (-1, 0, 1)
        )
        assert ((low < middle) & (middle < high)).all()
        widths.append(np.log(high / low).mean())
    assert widths[1] > 2 * widths[0]


def test_stored_donors_give_the_same_draws(drawn):
    stored = replace(drawn, donors=Donors.from_bytes(drawn.donors.to_bytes()))
    for ours, theirs in zip(*(simulated(d, steady(2)) for d in (drawn, stored)), strict=True):
        pd.testing.assert_frame_equal(ours, theirs)


def test_nothing_is_learned_from_the_years_after_the_start():
    rows, economy = worlds.panel(), worlds.history()
    past, start = worlds.transitions(rows), rows[rows["fiscal_year"] == 2012]
    whole = Donors.learn(past, start, economy, Settings())
    known = Donors.learn(past[past["fiscal_year"] < 2012], start, economy.loc[:2012], Settings())
    assert whole.slopes == known.slopes
    np.testing.assert_array_equal(whole.neighbours, known.neighbours)
    np.testing.assert_array_equal(whole.exit_chance, known.exit_chance)


def learned(
    rows, coefficients=NO_COEFFICIENTS, without=(), is_reference=False, frozen=None, start=None
):
    start = rows[rows["fiscal_year"] == (start or worlds.START)]
    coefficients = coefficients.astype({"is_supplied": bool})
    coefficients = coefficients.assign(is_reference=is_reference, median=0.02)
    past, history = worlds.transitions(rows), worlds.history().drop(columns=list(without))
    table = donors_table(past, start, history, coefficients, REFERENCE_SLOPES, Settings(), frozen)
    return table.to_pylist()[0]


def test_without_a_history_of_gdp_the_draws_borrow_its_slopes_and_keep_their_own(drawn):
    rows = pd.DataFrame([["sales", "gdp_growth", "all", 2.0, False]], None, [*NO_COEFFICIENTS])
    assert not learned(worlds.panel(), rows, is_reference=True)["is_reference"]
    row = learned(worlds.panel(), rows, ["gdp_growth"], is_reference=True)
    borrowing = replace(drawn, donors=Donors.from_bytes(row["donors"]))
    (calm,), (slump,) = (simulated(borrowing, steady(1, gdp_growth=g)) for g in (0.02, -0.02))
    slope = REFERENCE_SLOPES.set_index(["channel", "sector"]).loc[("sales", "all"), "estimate"]
    np.testing.assert_allclose(np.log(slump["sales"] / calm["sales"]), slope * -0.04)
    assert row["is_reference"] and (slump["net_profit"] < calm["net_profit"]).all()
    assert borrowing.donors.slopes.channels["sales"].variables == ["inflation", "gdp_growth"]


@pytest.mark.parametrize("few", ["fiscal_year > 2017", "firm_id < '0005'"])
def test_too_little_history_says_what_to_supply(few):
    row = learned(worlds.panel().query(few))
    assert row["donors"] is None and "Supply statements" in row["problem"]


def test_a_supplied_slope_drives_the_draws_and_any_other_coefficient_the_path(drawn):
    supplied = pd.DataFrame([["sales", "gdp_growth", "all", 5.0, True]], None, [*NO_COEFFICIENTS])
    steep = replace(drawn, donors=Donors.from_bytes(learned(worlds.panel(), supplied)["donors"]))
    (calm,), (slump,) = (simulated(steep, steady(1, gdp_growth=g)) for g in (0.02, -0.02))
    np.testing.assert_allclose(np.log(slump["sales"] / calm["sales"]), 5 * -0.04)
    row = learned(worlds.panel(), supplied.assign(equation="leverage", term="constant"))
    assert row["donors"] is None and "supplied coefficients" in row["problem"]


def thawed(row):
    """The slopes that a row of `stress_donors` saved, as a later build reads them."""
    table = pa.table({"model": ["stress_slopes"], "saved_part": [row["saved_part"]]})
    return SavedSlopes.frozen_in(duckdb.from_arrow(table), is_synthetic=False)


@pytest.fixture(scope="module")
def approved():
    return learned(worlds.panel(), start=2015)


def test_frozen_slopes_give_the_same_draws_on_the_same_data(approved):
    again = learned(worlds.panel(), frozen=thawed(approved), start=2015)
    assert again["donors"] == approved["donors"] and again["slopes"] == approved["slopes"]
    assert (again["frozen_in_year"], again["saved_part"]) == (2015, None)
    assert approved["frozen_in_year"] is None


def test_a_new_vintage_keeps_frozen_slopes_and_starts_from_its_own_last_years(approved):
    later = learned(worlds.panel(), frozen=thawed(approved))
    assert later["slopes"] == approved["slopes"] != learned(worlds.panel())["slopes"]
    assert later["firm_years"] > approved["firm_years"]
    # Half of each year's effect on the margin is left a year later.
    growth = worlds.history()["gdp_growth"]
    excess = growth.loc[2001:] - growth.loc[2001:2015].mean()
    fading = sum(each * 0.5 ** (worlds.START - year) for year, each in excess.items())
    margin = Donors.from_bytes(later["donors"]).slopes.channels["margin"]
    assert margin.start == pytest.approx([fading])


def test_frozen_slopes_need_no_history_of_gdp_and_borrowed_ones_are_not_saved(approved):
    rows = pd.DataFrame([["sales", "gdp_growth", "all", 2.0, False]], None, [*NO_COEFFICIENTS])
    assert learned(worlds.panel(), rows, ["gdp_growth"], True)["saved_part"] is None
    row = learned(worlds.panel(), rows, ["gdp_growth"], True, thawed(approved))
    assert row["slopes"] == approved["slopes"] and not row["is_reference"]


def test_a_supplied_slope_overrides_a_frozen_one_and_is_never_saved(approved):
    supplied = pd.DataFrame([["sales", "gdp_growth", "all", 5.0, True]], None, [*NO_COEFFICIENTS])
    assert thawed(learned(worlds.panel(), supplied, start=2015)) == thawed(approved)
    row = learned(worlds.panel(), supplied, frozen=thawed(approved))
    assert Donors.from_bytes(row["donors"]).slopes.by_sector == {"all": 5.0}
