import numpy as np
import pytest
from scipy import optimize
from scipy.special import expit, logit, ndtr, ndtri

LGD = 0.4
# Equally likely values of the common factor.
FACTOR = ndtri((np.arange(1000) + 0.5) / 1000)[:, np.newaxis]


@pytest.fixture(scope="module")
def loans(block):
    rows = block.inputs["loans"]
    return rows[(rows["as_of"] == "2024-12-31") & (rows["exposure"] > 0)]


def conditional_pds(demo, loss_model, pds):
    if loss_model == "book_independent":
        return pds + 0 * FACTOR
    if loss_model == "book_vasicek":
        rho = 0.24 - 0.12 * (1 - np.exp(-50 * pds)) / (1 - np.exp(-50))
        return ndtr((ndtri(pds) + rho**0.5 * FACTOR) / (1 - rho) ** 0.5)
    shift = FACTOR * demo["frailty_estimates"].query("panel == 'annual_pds'")["sigma"].iloc[0]
    centres = optimize.newton(lambda at: expit(at + shift).mean(axis=0) - pds, logit(pds))
    return expit(centres + shift)


@pytest.mark.parametrize("loss_model", ["book_independent", "book_vasicek", "book_frailty"])
@pytest.mark.parametrize(
    ("source", "scenario", "horizon", "lender", "first_level"),
    [
        ("", "adverse", 2, "all", 0),
        ("", "baseline", 1, "SYNBANK5", 0),
        # Defaults are so rare here that three moments misplace the lower quantiles.
        ("intensity_accounts_", "adverse", 1, "SYNBANK1", 0.6),
    ],
)
def test_the_quantiles_are_those_of_drawing_every_borrowers_default(
    demo, block, loans, loss_model, source, scenario, horizon, lender, first_level
):
    loans = loans if lender == "all" else loans[loans["lender_id"] == lender]
    stakes = LGD * loans.groupby("firm_id")["exposure"].sum()
    if source:
        firms = demo["projected_firm_pds"].query("pd_source == 'intensity_accounts'")
        firms = firms.assign(horizon=firms["horizon_months"] / 12)
    else:
        firms = demo["stressed_firm_years"]
    book = f"scenario == '{scenario}' and horizon == {horizon}"
    pds = firms.query(book).set_index("firm_id")["pd"]
    status = (
        block.inputs["firm_events"].sort_values("event_date").groupby("firm_id")["event"].last()
    )
    is_lost = status.reindex(stakes.index) == "insolvency"
    pds = pds.reindex(stakes.index[~is_lost]).fillna(pds.mean()).to_numpy()

    chances, random = conditional_pds(demo, loss_model, pds), np.random.default_rng(0)
    at_stake = stakes[~is_lost].to_numpy()
    losses = stakes[is_lost].sum() + np.array(
        [(random.random(chances.shape, np.float32) < chances) @ at_stake for _ in range(15)]
    )
    ours = demo["loss_distributions"].query(
        f"{book} and lender_id == '{lender}' and method == '{source}{loss_model}'"
    )
    assert len(ours) == 25
    ours = ours[ours["probability"] >= first_level]
    levels = ours["probability"].to_numpy()
    # Both sides are simulated, so a level may be off by five of its standard errors.
    error = 5 * np.sqrt(levels * (1 - levels) * (1 / losses.size + 1 / 30_000))
    lowest, highest = np.quantile(losses, np.clip([levels - error, levels + error], 0, 1))
    assert ours["loss"].between(lowest, highest).all()
