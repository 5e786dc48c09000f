"""Synthetic panels for the benchmarks. Each side of a comparison makes the same one."""

import numpy as np
import pandas as pd
from scipy.special import expit, ndtr


def firm_years(rows: int, ratios: int = 19, constant: float = -2.6) -> pd.DataFrame:
    """A panel of correlated ratios `x0`, `x1` and so on, with curved effects and 0.2 frailty."""
    rng = np.random.default_rng(0)
    x = 0.6 * rng.normal(size=(rows, 4))[:, np.arange(ratios) % 4]
    x += 0.8 * rng.normal(size=(rows, ratios))
    year, sector = np.arange(rows) % 14, rng.integers(14, size=rows)
    risk = constant + 0.05 * sector - 0.3 + 0.2 * rng.normal(size=14)[year]
    risk += 0.7 * np.tanh(2 * x[:, 0]) + 0.2 * x[:, 1] ** 2 + 0.3 * x[:, 2] * np.tanh(x[:, 3])
    risk += x[:, 4:10] @ np.linspace(0.4, 0.1, 6)
    return (
        pd.DataFrame(x, copy=False)
        .add_prefix("x")
        .assign(
            firm_id=np.arange(rows) // 14,
            fiscal_year=year,
            sector=pd.Categorical(sector).rename_categories(str),
            outcome=rng.random(rows) < expit(risk),
        )
    )


def skewed(ratios: pd.DataFrame) -> pd.DataFrame:
    """Make ratios more like real ones, which share their accounts.

    They become long-tailed, and correlated by 0.87 within four groups. They are then winsorised at
    1% and standardised, as in the paper.
    """
    shared = ratios.T.groupby(np.arange(ratios.shape[1]) % 4).transform("mean").T
    values = pd.DataFrame(np.exp(shared + 0.4 * ratios))
    values = values.clip(values.quantile(0.01), values.quantile(0.99), axis="columns")
    return (values - values.mean()) / values.std()


def firm_months(rows: int) -> pd.DataFrame:
    """A monthly panel with seven ratios, nine industries and two levels of leverage."""
    rng = np.random.default_rng(0)
    firm = np.arange(rows, dtype=np.int32) // 60
    frame = pd.DataFrame({f"x{at}": rng.normal(size=rows) for at in range(7)})
    risk = -1.8 + 0.03 * (firm % 9) + (0.3 * frame["x0"] - 0.2 * frame["x1"]) * (1 + firm % 2 / 2)
    return frame.assign(
        firm_key=firm,
        industry=pd.Categorical.from_codes(firm % 9, pd.Index(list("abcdefghi"))),
        is_leveraged=firm % 2 == 1,
        outcome=rng.random(rows) < ndtr(risk),
    )
