from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from firmstress.capital.stylised import stylised_losses
from firmstress.estimators.counts import count_quantile, default_counts
from firmstress.estimators.dependence import LogitFrailty, Vasicek, basel_correlation, independent
from firmstress.estimators.losses import Book
from firmstress.warehouse.settings import Settings

DEPENDENCES = [independent, Vasicek(), LogitFrailty(0.5)]


@pytest.mark.parametrize(
    ("firms", "lowest", "expected"),
    [(501, 0.01, [0.0319, 0.0339]), (10_001, 0.015, [0.0281, 0.0348])],
)
def test_the_two_banks_have_the_papers_vars(firms, lowest, expected):
    frailty, usual = LogitFrailty(0.2), np.linspace(lowest, lowest + 0.02, firms)
    pds = frailty.mean_pd(np.log(usual / (1 - usual)))
    found = [count_quantile(default_counts(pds, each), 0.95) for each in (independent, frailty)]
    assert [round(count / firms, 4) for count in found] == expected


def test_the_count_distribution_is_scipys_poisson_binomial():
    pds = np.r_[0, 1, np.random.default_rng(0).beta(1, 9, 300)]
    ours = default_counts(pds, independent)
    np.testing.assert_allclose(ours, stats.poisson_binom.pmf(range(len(ours)), pds), atol=1e-5)


def stylised(chance, **changes):
    rows = stylised_losses(pd.DataFrame({"pd": [chance]}), Settings(**changes)).to_pandas()
    return rows.iloc[0], rows.iloc[1]


@pytest.mark.parametrize(
    ("chance", "correlation", "capital"),
    [
        (0.001, 0.234148, 0.006625),
        (0.01, 0.192784, 0.032672),
        (0.05, 0.129850, 0.068465),
        (0.2, 0.120005, 0.128619),
    ],
)
def test_the_capital_table(chance, correlation, capital):
    exact, simulated = stylised(chance)
    assert basel_correlation(chance) == pytest.approx(correlation, abs=1e-6)
    assert exact["value_at_risk"] - 0.4 * chance == pytest.approx(capital, abs=1e-6)
    assert abs(simulated["value_at_risk"] - exact["value_at_risk"]) < 3 * simulated["var_std_error"]


def test_the_printed_loading_gives_a_quarter_of_the_capital():
    exact, _ = stylised(0.01, vasicek_loading="printed")
    assert exact["value_at_risk"] - 0.004 == pytest.approx(0.0084, abs=5e-5)


def test_a_granular_book_approaches_the_closed_form():
    book = Book(np.full(200_000, 0.4 / 200_000), np.full(200_000, 0.01), Vasicek(), seed=1)
    exact, _ = stylised(0.01)
    expected = exact["value_at_risk"], exact["expected_shortfall"]
    assert book.losses.measures(0.995) == pytest.approx(expected, rel=0.005)


def test_a_small_book_matches_the_sum_over_all_outcomes():
    stakes, pds = np.array([1.0, 2, 4, 8, 16, 32]), np.array([0.3, 0.2, 0.1, 0.1, 0.05, 0.02])
    outcomes = np.array(list(product([0, 1], repeat=6)))
    outcomes = outcomes[np.argsort(outcomes @ stakes)]
    chances = np.where(outcomes, pds, 1 - pds).prod(axis=1)
    tail = np.diff(np.maximum(chances.cumsum() - 0.95, 0), prepend=0) / 0.05
    book = Book(stakes, pds, independent, seed=1)
    np.testing.assert_allclose(book.contributions(0.95), tail @ outcomes * stakes, rtol=0.15)
    error = book.losses.errors(0.95)[1]
    assert abs(book.losses.measures(0.95)[1] - tail @ outcomes @ stakes) < 3 * error < 2


@pytest.mark.parametrize("dependence", DEPENDENCES)
def test_a_mixed_book_matches_plain_draws(dependence):
    rng = np.random.default_rng(0)
    stakes, pds = rng.lognormal(0, 1.2, 500), rng.beta(0.5, 15, 500)
    plain = np.concatenate(
        [
            (rng.random((10_000, 500)) < dependence(pds, rng.normal(size=10_000))) @ stakes
            for _ in range(6)
        ]
    )
    value = np.quantile(plain, 0.99)
    expected = value, plain[plain >= value].mean()
    assert Book(stakes, pds, dependence, 1).losses.measures(0.99) == pytest.approx(
        expected, rel=0.04
    )


@pytest.mark.parametrize("dependence", DEPENDENCES)
@pytest.mark.parametrize(
    ("stakes", "pds", "loss"),
    [
        ([], [], 0),
        ([5], [0.1], 5),
        ([5], [1e-9], 0),
        ([1] * 300, [0] * 300, 0),
        ([1] * 300, [1] * 300, 300),
    ],
)
def test_books_at_the_edges(dependence, stakes, pds, loss):
    book = Book(np.array(stakes, float), np.array(pds, float), dependence, seed=1)
    assert book.losses.measures(0.995) == pytest.approx((loss, loss))
    assert book.contributions(0.995).sum() == pytest.approx(loss)


@settings(max_examples=20)
@given(st.integers(1, 400), st.integers(0, 99), st.sampled_from(DEPENDENCES))
def test_any_book_keeps_its_expected_loss_and_its_contributions_add_up(size, seed, dependence):
    rng = np.random.default_rng(seed)
    stakes, pds = rng.lognormal(0, 1, size), rng.beta(1, 3, size)
    book = Book(stakes, pds, dependence, seed=1)
    value, shortfall = book.losses.measures(0.995)
    assert np.average(book.losses.draws, weights=book.losses.weights) == pytest.approx(
        stakes @ pds, abs=0.01 * stakes.sum()
    )
    assert value <= shortfall * (1 + 1e-9) <= stakes.sum() * (1 + 1e-8)
    assert book.contributions(0.995).sum() == pytest.approx(shortfall)
