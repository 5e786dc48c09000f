import numpy as np
import pytest
from scipy import optimize
from scipy.special import expit, logit, ndtr, ndtri

# Equally likely values of the common factor.
FACTOR = ndtri((np.arange(1000) + 0.5) / 1000)[:, np.newaxis]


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
    ("source", "scenario", "horizon", "lender"),
    [
        ("", "adverse", 2, "all"),
        ("", "baseline", 1, "SYNBANK5"),
        ("intensity_accounts_", "adverse", 1, "SYNBANK1"),
    ],
)
def test_the_quantiles_are_those_of_drawing_every_borrowers_default(
    demo, loss_model, source, scenario, horizon, lender
):
    book = f"scenario == '{scenario}' and horizon == {horizon}"
    loans = demo["loan_losses"].query(f"scenario == '{scenario}'")
    loans = loans if lender == "all" else loans[loans["lender_id"] == lender]
    if source:
        loans = loans.query("horizon == 0")
        firms = demo["projected_firm_pds"].query(
            f"pd_source == 'intensity_accounts' and scenario == '{scenario}'"
        )
        first, second = (
            firms.query("horizon_months == @months").set_index("firm_id")["pd"]
            for months in (0, 12)
        )
        gone = loans["firm_id"].map(first).fillna(first.mean()).mask(loans["pd"] == 1, 1)
        loans = loans.assign(
            pd=loans["firm_id"].map(second).fillna(second.mean()),
            stage_3_share=gone,
            loss_in_default=gone * loans["exposure_at_default"] * loans["lgd"],
        )
    else:
        loans = loans.query(book)
    stakes = loans.eval("exposure_at_default * lgd * (1 - stage_3_share)")
    at_stake = stakes.groupby(loans["firm_id"]).sum()
    pds = loans.groupby("firm_id")["pd"].first()[at_stake > 0].to_numpy()

    chances, random = conditional_pds(demo, loss_model, pds), np.random.default_rng(0)
    at_stake = at_stake[at_stake > 0].to_numpy()
    losses = loans["loss_in_default"].sum() + np.array(
        [(random.random(chances.shape, np.float32) < chances) @ at_stake for _ in range(15)]
    )
    ours = demo["loss_distributions"].query(
        f"{book} and lender_id == '{lender}' and method == '{source}{loss_model}'"
    )
    assert len(ours) == 25
    levels = ours["probability"].to_numpy()
    # Both sides are simulated, so a level may be off by five of its standard errors.
    error = 5 * np.sqrt(levels * (1 - levels) * (1 / losses.size + 1 / 30_000))
    lowest, highest = np.quantile(losses, np.clip([levels - error, levels + error], 0, 1))
    # Three moments cannot place the defaults of the very smallest loans.
    slack = 0.0005 * ours["loss"].max()
    assert ours["loss"].between(lowest - slack, highest + slack).all()
