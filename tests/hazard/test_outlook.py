import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.special import expit, logit

from firmstress.hazard.outlook import count_distributions

FACTOR = np.linspace(-6, 6, 4001)
WEIGHTS = stats.norm.pdf(FACTOR) / stats.norm.pdf(FACTOR).sum()


def distributions(pds, sigma, seed=0):
    firms = pd.DataFrame({"firm_id": range(len(pds)), "pd": pds})
    return count_distributions(firms, sigma, seed).to_pandas()


def over_all_years(middle_pds, sigma):
    return expit(np.add.outer(logit(middle_pds), sigma * FACTOR)) @ WEIGHTS


@pytest.mark.parametrize(("firms", "sigma"), [(400, 0.2), (60_000, 0.5)])
def test_equal_firms_give_binomials_and_their_mixture(firms, sigma):
    """The large portfolio would show ripples if the year's effect took too few values."""
    (mean,) = over_all_years([0.1], sigma)
    rows = distributions(np.full(firms, mean), sigma).query("firms == @firms")
    held = expit(logit(0.1) + sigma * stats.norm.ppf([0.05, 0.5, 0.95]))
    names = ["good_year", "middle_year", "bad_year", "ignored"]
    for name, chance in zip(names, [*held, mean], strict=True):
        own, binomial = rows[rows["frailty"] == name], stats.binom(firms, chance)
        np.testing.assert_allclose(own["probability"], binomial.pmf(own["defaults"]), rtol=5e-3)
        assert own[["fewest", "most"]].iloc[0].tolist() == list(binomial.interval(0.9))
    own = rows.query("frailty == 'random' and fewest <= defaults <= most")[:: firms // 200]
    chances = expit(logit(0.1) + sigma * FACTOR)
    mixture = stats.binom.pmf(own[["defaults"]].to_numpy(), firms, chances) @ WEIGHTS
    np.testing.assert_allclose(own["probability"], mixture, rtol=1e-3)


@pytest.mark.parametrize(
    ("firms", "lowest", "printed"),
    [(501, 0.01, [0.0319, 0.0339]), (10_001, 0.015, [0.0281, 0.0348])],
)
def test_the_papers_two_banks_have_its_values_at_risk(firms, lowest, printed):
    pds = over_all_years(np.linspace(lowest, lowest + 0.02, firms), 0.2)
    most = distributions(pds, 0.2).query("firms == @firms").groupby("frailty")["most"].first()
    assert (most[["ignored", "random"]] / firms).tolist() == pytest.approx(printed, abs=5e-5)


def test_portfolios_are_random_and_do_not_depend_on_the_order_of_rows():
    firms = pd.DataFrame({"firm_id": range(2000), "pd": np.linspace(0.001, 0.2, 2000)})
    first, reversed_, other = (
        count_distributions(rows, 0.3, seed).to_pandas()
        for rows, seed in ((firms, 1), (firms[::-1], 1), (firms, 2))
    )
    assert first.equals(reversed_) and not first.equals(other)
    means = first.query("frailty == 'random'").groupby("firms")["mean_pd"].first()
    assert means.to_dict() == pytest.approx({500: 0.1, 1000: 0.1, 2000: 0.1}, abs=0.008)


def test_with_no_frailty_all_treatments_agree_and_with_no_estimate_there_are_none():
    pds = np.linspace(0.01, 0.1, 100)
    table = distributions(pds, 0.0).pivot(index="defaults", columns="frailty", values="probability")
    np.testing.assert_allclose(table, table[["ignored"] * 5], atol=1e-12)
    assert distributions(pds, None).empty and distributions([], 0.2).empty
