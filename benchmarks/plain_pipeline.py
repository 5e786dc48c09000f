"""The stress test of Cuesta-Mora and Gómez (2025), written plainly and without firmstress.

    python benchmarks/plain_pipeline.py INPUTS OUTPUT

It reads the synthetic economy, and writes its results as Parquet files.
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import statsmodels.formula.api as smf
from sklearn.model_selection import StratifiedKFold, train_test_split
from statsmodels.tsa.filters.hp_filter import hpfilter

from plain_classifiers import FOLDS, Classifier, tune

_KEYS = ["firm_id", "fiscal_year"]
_TAX_RATE, _VARIABLE_RATE_SHARE = 0.25, 0.8
# Table 3.
_QUOTIENTS = {
    "cost_to_sales": ("operating_costs", "sales"),
    "asset_turnover": ("sales", "total_assets"),
    "operating_roa": ("operating_profit", "total_assets"),
    "operating_margin": ("operating_profit", "sales"),
    "operating_roe": ("operating_profit", "equity"),
    "roa": ("net_profit", "total_assets"),
    "net_margin": ("net_profit", "sales"),
    "roe": ("net_profit", "equity"),
    "assets_to_equity": ("total_assets", "equity"),
    "debt_to_assets": ("financial_debt", "total_assets"),
    "interest_cover": ("operating_profit", "financial_costs"),
    "debt_to_sales": ("financial_debt", "sales"),
}
_GROWTHS = {
    "costs_growth": "operating_costs",
    "sales_growth": "sales",
    "debt_growth": "financial_debt",
    "equity_growth": "equity",
    "assets_growth": "total_assets",
}
_RATIOS = [*_QUOTIENTS, *_GROWTHS, "log_assets", "log_sales"]
# Equations 10 and 11.
_TO_LAGGED_ASSETS = {
    "debt_to_lagged_assets": "financial_debt",
    "sales_to_lagged_assets": "sales",
    "profit_to_lagged_assets": "net_profit",
}
_TRAITS = ["log_sales_change", "log_assets", *_TO_LAGGED_ASSETS]
_LAGS = " + ".join(f"lag_{name}" for name in _TRAITS)
_FORMULAS = {
    "sales": f"log_sales_change ~ 0 + sector + sector:gdp_growth + credit_boom + {_LAGS}",
    "leverage": f"debt_to_lagged_assets ~ 0 + sector + credit_boom + {_LAGS}",
    "costs": f"log_costs_change ~ sector:log_sales_change + lag_log_costs_change + {_LAGS}",
}


def read_firm_years(inputs: Path) -> pd.DataFrame:
    """The latest sound filing of each firm and year, with its ratios and its defaults."""
    rows = pd.read_parquet(inputs / "statements")
    gap = (rows["total_assets"] - rows["total_liabilities"] - rows["equity"]).abs()
    rows = rows[gap <= 0.01 * rows["total_assets"]].sort_values([*_KEYS, "filed_on"])
    rows = rows.drop_duplicates(_KEYS, keep="last").reset_index(drop=True)
    rows["financial_debt"] = rows["short_term_debt"] + rows["long_term_debt"]
    rows["net_cash"] = rows.eval(
        "cash + short_term_investments + receivables"
        " - employee_provisions - payables - other_current_liabilities"
    )
    loans = pd.read_parquet(inputs / "loans", columns=["firm_id", "as_of", "days_past_due"])
    loans["fiscal_year"] = pd.to_datetime(loans["as_of"]).dt.year
    defaults = (loans.groupby(_KEYS)["days_past_due"].max() >= 30).astype(float).reset_index()
    return with_ratios(rows, _shifted(rows, rows, 1)).assign(
        is_in_default=_shifted(rows, defaults, 0)["days_past_due"].fillna(-1),
        outcome=_shifted(rows, defaults, -1)["days_past_due"],
    )


def _shifted(rows: pd.DataFrame, table: pd.DataFrame, years: int) -> pd.DataFrame:
    """For each row, that of `table` for the same firm so many years before."""
    moved = table.assign(fiscal_year=table["fiscal_year"] + years)
    return rows[_KEYS].merge(moved, how="left", on=_KEYS)


def with_ratios(now: pd.DataFrame, before: pd.DataFrame) -> pd.DataFrame:
    def log(values: pd.Series) -> Any:
        return np.log(values.where(values > 0))

    return now.assign(
        **{name: now[a] / now[b].where(now[b] > 0) for name, (a, b) in _QUOTIENTS.items()},
        **{name: np.arcsinh(now[a]) - np.arcsinh(before[a]) for name, a in _GROWTHS.items()},
        log_assets=log(now["total_assets"]),
        log_sales=log(now["sales"]),
        log_sales_change=log(now["sales"]) - log(before["sales"]),
        log_costs_change=log(now["operating_costs"]) - log(before["operating_costs"]),
        **{name: now[a] / before["total_assets"] for name, a in _TO_LAGGED_ASSETS.items()},
    )


def with_credit_boom(macro: pd.DataFrame, observed: int) -> pd.DataFrame:
    """Add the one-sided gap of credit to GDP, standardised on the `observed` years."""
    credit = macro["credit_to_gdp"].to_numpy()
    gaps = [hpfilter(credit[:end], 1562.5)[0][-1] for end in range(5, len(credit) + 1)]
    gap = np.r_[[np.nan] * 4, gaps]
    return macro.assign(
        credit_boom=(gap - np.nanmean(gap[:observed])) / np.nanstd(gap[:observed]),
        gdp_growth=macro["gdp_growth"] / 100,
    )


def _lags(before: pd.DataFrame) -> pd.DataFrame:
    return before[[*_TRAITS, "log_costs_change"]].add_prefix("lag_")


class Regression:
    """OLS on winsorised variables, which predicts within their range."""

    def __init__(self, formula: str, panel: pd.DataFrame) -> None:
        words = formula.replace(":", " ").split()
        sample = panel[[name for name in panel if name in words]].dropna()
        self._names = sample.columns.difference(["sector", "gdp_growth", "credit_boom"])
        self._lower, self._median, self._upper = (
            sample[self._names].quantile(share) for share in (0.01, 0.5, 0.99)
        )
        self.fit = smf.ols(formula, self._within_range(sample)).fit(cov_type="HC1")

    def predict(self, rows: pd.DataFrame) -> Any:
        return self.fit.predict(self._within_range(rows))

    def _within_range(self, rows: pd.DataFrame) -> pd.DataFrame:
        values = rows.reindex(columns=self._names).fillna(self._median)
        return rows.assign(**values.clip(self._lower, self._upper, axis="columns"))


def classify(firm_years: pd.DataFrame) -> tuple[Classifier, float]:
    """Tune XGBoost after SMOTE on a split of 75, 10 and 15, and return it with its test F2."""
    known = firm_years.dropna(subset="outcome")
    training, rest = train_test_split(
        known, train_size=0.75, stratify=known["outcome"], random_state=1
    )
    evaluation, test = train_test_split(
        rest, train_size=0.4, stratify=rest["outcome"], random_state=1
    )
    folds = np.empty(len(training), int)
    splits = StratifiedKFold(FOLDS).split(training, training["outcome"])
    for fold, (_, members) in enumerate(splits):
        folds[members] = fold
    tuned = tune(["xgboost"], training, folds, evaluation, _RATIOS, ["sector", "is_in_default"])
    return tuned["xgboost"], tuned["xgboost"].f2(test)


def project(
    start: pd.DataFrame, path: pd.DataFrame, equations: dict[str, Regression], model: Classifier
) -> Iterator[pd.DataFrame]:
    """Yield the firms' accounts and classes in each year of a scenario, by equations 1 to 9."""
    rate = start["financial_costs"] / start["financial_debt"].where(start["financial_debt"] > 0)
    rate = rate.fillna(0.06).clip(upper=0.5)
    # What the rate does not explain, such as the fees of a firm with no debt.
    fees = start["financial_costs"] - rate * start["financial_debt"]
    last = start.assign(horizon=0, is_at_risk=model.flags(start))
    # A new firm's own assets stand in for last year's.
    for name, account in _TO_LAGGED_ASSETS.items():
        last[name] = last[name].fillna(last[account] / last["total_assets"])
    yield last
    for year in path.to_dict("records"):
        terms = _lags(last).assign(
            sector=start["sector"], gdp_growth=year["gdp_growth"], credit_boom=year["credit_boom"]
        )
        terms["log_sales_change"] = equations["sales"].predict(terms)
        now = start[["firm_id", "sector"]].assign(horizon=int(year["horizon"]))
        now["sales"] = last["sales"] * np.exp(terms["log_sales_change"])
        now["operating_costs"] = last["operating_costs"] * np.exp(equations["costs"].predict(terms))
        other = start["operating_profit"] - start["sales"] + start["operating_costs"]
        now["operating_profit"] = now["sales"] - now["operating_costs"] + other
        paid = rate + _VARIABLE_RATE_SHARE * year["rate_change"]
        now["financial_costs"] = last["financial_debt"] * paid.clip(lower=0) + fees
        other = start["pretax_profit"] - start["operating_profit"] + start["financial_costs"]
        pretax = now["operating_profit"] - now["financial_costs"] + other
        now["net_profit"] = pretax - _TAX_RATE * pretax.clip(lower=0)
        now["equity"] = last["equity"] + now["net_profit"]
        now["net_cash"] = last["net_cash"] + now["net_profit"]
        by_rule = last["financial_debt"] - now["net_cash"].clip(upper=0)
        by_regression = equations["leverage"].predict(terms).clip(lower=0) * last["total_assets"]
        now["financial_debt"] = (by_rule + by_regression) / 2
        borrowed = now["financial_debt"] - last["financial_debt"]
        now["total_liabilities"] = last["total_liabilities"] + borrowed
        now["total_assets"] = now["total_liabilities"] + now["equity"]
        # Last year's class says whether a firm is in default in this one.
        now = with_ratios(now, last).assign(is_in_default=last["is_at_risk"].astype(float))
        last = now.assign(is_at_risk=model.flags(now))
        yield last


def main(inputs: Path, out: Path) -> None:
    firm_years, macro = read_firm_years(inputs), pd.read_parquet(inputs / "macro")
    history = with_credit_boom(macro, len(macro)).rename(columns={"year": "fiscal_year"})
    panel = firm_years.join(_lags(_shifted(firm_years, firm_years, 1))).merge(history)
    equations = {name: Regression(formula, panel) for name, formula in _FORMULAS.items()}
    model, f2 = classify(firm_years)

    start = firm_years[firm_years["fiscal_year"] == firm_years["fiscal_year"].max()]
    years = []
    for scenario, given in pd.read_parquet(inputs / "scenarios.parquet").groupby("scenario"):
        path = with_credit_boom(pd.concat([macro, given]), len(macro))[len(macro) :]
        path["rate_change"] = (path["policy_rate"] - macro["policy_rate"].iloc[-1]) / 100
        years += [y.assign(scenario=str(scenario)) for y in project(start, path, equations, model)]
    stressed = pd.concat(years, join="inner", ignore_index=True)
    at_risk = stressed[stressed["is_at_risk"]].groupby(["scenario", "horizon"], as_index=False)
    tables = {
        "firm_years": firm_years,
        "regression_coefficients": pd.concat(
            pd.DataFrame({"equation": name, "estimate": each.fit.params, "std_error": each.fit.bse})
            for name, each in equations.items()
        ).reset_index(names="term"),
        "classifier_performance": pd.DataFrame({"f2": [f2]}),
        "stressed_firm_years": stressed,
        "stress_summary": at_risk.agg(
            firms_at_risk=("firm_id", "size"), debt_at_risk=("financial_debt", "sum")
        ),
    }
    out.mkdir()
    for name, table in tables.items():
        table.to_parquet(out / f"{name}.parquet")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
