"""How the typical firm's year depends on the economy's, estimated from one figure for each year."""

from collections.abc import Iterator, Mapping
from typing import Self

import numpy as np
import pandas as pd
from pydantic import BaseModel
from scipy.special import ndtri, stdtrit

from firmstress.scenario.equations import ALL_SECTORS
from firmstress.scenario.regressions import MIN_YEARS
from firmstress.stress.effects import OrdinaryYear
from firmstress.stress.shocks import log_factor
from firmstress.stress.states import state_of
from firmstress.warehouse.frames import Floats, floats
from firmstress.warehouse.settings import Settings

GDP = "gdp_growth"
# For each channel: the coordinates whose change it explains; the share of an effect that is left
# a year later; and each variable's prior mean and deviation, which steady a short history.
CHANNELS: dict[str, tuple[tuple[str, ...], float, dict[str, tuple[float, float]]]] = {
    "sales": (("sales", "total_assets"), 1.0, {GDP: (1.5, 1.5), "inflation": (1, 0.5)}),
    "margin": (("operating_profit",), 0.5, {GDP: (0, 5)}),
    "write_offs": (("net_profit",), 0.5, {GDP: (0, 5), "stock_return": (0, 0.5)}),
    "market_value": (("market_value", "total_assets"), 1.0, {"stock_return": (1, 0.5)}),
}
VARIABLES = (GDP, "inflation", "stock_return")
_CONFIDENCE = 0.9
_FEWEST_FIRMS_IN_YEAR = 5
# Of GDP's years. A shorter series would cost GDP's slopes too many of them.
_LEAST_COVERAGE = 0.8


class Channel(BaseModel, frozen=True):
    """How one channel, such as sales or the margin, responds to the macro variables.

    Its gap is the slopes times each variable's excess, summed over years as it fades.
    """

    variables: list[str]
    slopes: list[float]
    covariance: list[list[float]]
    # The multiple of a standard error that gives the interval.
    reach: float
    # The summed excesses in the starting year, which go on fading.
    start: list[float]

    def slope(self, variable: str) -> float:
        return dict(zip(self.variables, self.slopes, strict=True)).get(variable, 0)


_NO_CHANNEL = Channel(
    variables=[], slopes=[], covariance=[], reach=ndtri((1 + _CONFIDENCE) / 2), start=[]
)


class Slopes(BaseModel, frozen=True):
    """How sales, margins, write-offs and market values follow the economy."""

    # Each variable's mean over the donors' years. Its excess is the distance from that.
    ordinary: dict[str, float] = {}
    channels: dict[str, Channel] = {}
    # The slope of sales on GDP, for the sectors that have their own. `all` stands for the rest.
    by_sector: dict[str, float] = {}

    @classmethod
    def fit(
        cls,
        before: Mapping[str, Floats],
        after: Mapping[str, Floats],
        years: np.ndarray,
        sectors: pd.Categorical,
        history: pd.DataFrame,
        settings: Settings,
    ) -> Self:
        """Estimate each channel's slopes from the donors' changes from `before` to `after`.

        Each channel explains what those before it have left. `history` ends with the start.
        """
        economy = _in_logs(history.reindex(range(years.min(), history.index.max() + 1)))
        known = economy.loc[economy.index.isin(years)]
        ordinary = known.mean()[
            known.count() >= max(MIN_YEARS, _LEAST_COVERAGE * known.count()[GDP])
        ]
        slopes, first = cls.model_validate({"ordinary": ordinary.to_dict()}), state_of(before)
        observed = OrdinaryYear(after, settings)
        for name, (coordinates, lasting, priors) in CHANNELS.items():
            gaps = slopes.of_past_years(years, sectors, history)
            second = state_of(observed.in_economy({each: -gap for each, gap in gaps.items()}))
            change = pd.Series(np.sum([second[each] - first[each] for each in coordinates], 0))
            # The tails are cut back, not left out, since that is where a recession shows most.
            tails = (
                change.groupby(years).quantile(np.array([0.1, 0.9])).unstack().loc[years].to_numpy()
            )
            change = pd.Series(np.clip(floats(change), *tails.T))
            variables = [each for each in priors if each in ordinary]
            excess = economy[variables] - ordinary[variables]
            summed = _summed(excess, lasting)
            steps = (summed - summed.shift(fill_value=0)).where(excess.notna())
            channel = _fit_channel(_yearly(change, years), steps, priors, summed.iloc[-1])
            if channel is None:
                continue
            slopes = slopes.model_copy(update={"channels": slopes.channels | {name: channel}})
            if name == "sales" and GDP in variables:
                own = _by_sector(change, years, sectors, steps[GDP], channel.slope(GDP))
                slopes = slopes.model_copy(update={"by_sector": own})
        return slopes

    def after(self, history: pd.DataFrame) -> Self:
        """A copy that starts from the last year of `history`, with the effects that still fade."""
        economy, channels = _in_logs(history), {}
        for name, channel in self.channels.items():
            start = self._summed_excess(name, economy).iloc[-1].tolist()
            channels[name] = channel.model_copy(update={"start": start})
        return self.model_copy(update={"channels": channels})

    def borrowing(self, reference: pd.DataFrame, ordinary_growth: float) -> Self:
        """A copy that takes its slopes on GDP from rows of `reference_sensitivities`."""
        rows, channels = reference[reference["variable"] == GDP], dict(self.channels)
        for row in rows[rows["sector"] == ALL_SECTORS].to_dict("records"):
            own = channels.get(row["channel"], _NO_CHANNEL)
            covariance = np.pad(np.reshape(own.covariance, [len(own.slopes)] * 2), (0, 1))
            covariance[-1, -1] = row["std_error"] ** 2
            channels[row["channel"]] = Channel(
                variables=[*own.variables, GDP],
                slopes=[*own.slopes, row["estimate"]],
                covariance=covariance.tolist(),
                reach=own.reach,
                start=[*own.start, 0],
            )
        sales = rows[rows["channel"] == "sales"]
        return type(self)(
            ordinary=self.ordinary | {GDP: ordinary_growth},
            channels=channels,
            by_sector=dict(zip(sales["sector"], sales["estimate"], strict=True)),
        )

    def of_past_years(
        self, years: np.ndarray, sectors: pd.Categorical, history: pd.DataFrame
    ) -> dict[str, Floats]:
        """By channel, what the economy added to each firm's change in its year."""
        economy = _in_logs(history.reindex(range(years.min(), years.max() + 1)))
        gaps = {}
        for name in self.channels:
            summed = self._summed_excess(name, economy)
            steps = (summed - summed.shift(fill_value=0)).to_numpy()[years - years.min()]
            gaps[name] = (steps * self._by_firm(name, sectors)).sum(axis=1)
        return gaps

    def along(
        self, economy: pd.DataFrame, sectors: pd.Categorical, lean: int = 0
    ) -> Iterator[dict[str, Floats]]:
        """For each year of a scenario, each firm's gaps to an ordinary economy.

        A variable that is missing is ordinary. With a `lean` of -1 or 1, every gap is at the lower
        or upper end of its confidence interval.
        """
        logs, moved = _logs(economy), {}
        for name, channel in self.channels.items():
            excess = np.column_stack([logs[v] - self.ordinary[v] for v in channel.variables])
            lasting = CHANNELS[name][1]
            faded = np.outer(lasting ** np.arange(1, len(excess) + 1) - 1, channel.start)
            moved[name] = _fading(lasting, len(excess)) @ np.nan_to_num(excess) + faded
        slopes = {name: self._by_firm(name, sectors) for name in self.channels}
        for year in range(len(economy)):
            gaps = {}
            for name, channel in self.channels.items():
                step = moved[name][year]
                error = np.sqrt(step @ np.array(channel.covariance) @ step)
                gaps[name] = slopes[name] @ step + lean * channel.reach * error
            yield gaps

    def _summed_excess(self, name: str, economy: pd.DataFrame) -> pd.DataFrame:
        variables = self.channels[name].variables
        excess = economy[variables] - [self.ordinary[each] for each in variables]
        return _summed(excess, CHANNELS[name][1])

    def _by_firm(self, name: str, sectors: pd.Categorical) -> Floats:
        """A channel's slopes, by firm and variable.

        Where a sector's sales follow GDP more closely, so does its margin.
        """
        channel = self.channels[name]
        slopes = np.tile(channel.slopes, (len(sectors.categories), 1))
        if self.by_sector and name in ("sales", "margin") and GDP in channel.variables:
            rest = self.by_sector[ALL_SECTORS]
            own = np.array([self.by_sector.get(each, rest) for each in sectors.categories.tolist()])
            common = self.channels["sales"].slope(GDP)
            # The half keeps the ratio moderate where sales hardly follow GDP.
            in_proportion = channel.slope(GDP) * (np.maximum(own, 0) + 0.5) / (common + 0.5)
            slopes[:, channel.variables.index(GDP)] = own if name == "sales" else in_proportion
        return np.asarray(slopes[sectors.codes])


def _logs(economy: pd.DataFrame) -> dict[str, Floats]:
    absent = np.full(len(economy), np.nan)
    given = {name: floats(economy[name]) if name in economy else absent for name in VARIABLES}
    return given | {"stock_return": log_factor(given["stock_return"])}


def _in_logs(economy: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(_logs(economy), economy.index)


def _summed(excess: pd.DataFrame, lasting: float) -> pd.DataFrame:
    """Each year's excess plus what lasts of the earlier ones."""
    summed = _fading(lasting, len(excess)) @ excess.fillna(0).to_numpy(float)
    return pd.DataFrame(summed, excess.index, excess.columns)


def _fading(lasting: float, years: int) -> Floats:
    ages = np.subtract.outer(np.arange(years), np.arange(years))
    return np.asarray(np.tril(lasting ** np.abs(ages)))


def _yearly(change: pd.Series, years: np.ndarray) -> pd.Series:
    found = change.groupby(years).agg(["mean", "count"])
    return found.loc[found["count"] >= _FEWEST_FIRMS_IN_YEAR, "mean"]


def _fit_channel(
    yearly: pd.Series,
    steps: pd.DataFrame,
    priors: Mapping[str, tuple[float, float]],
    start: pd.Series,
) -> Channel | None:
    """Regress a channel's yearly changes on the economy's, or return None with too little data.

    The regression has a normal prior, and its slopes cannot be negative.
    """
    rows = steps.assign(outcome=yearly).dropna()
    if steps.columns.empty or len(rows) < MIN_YEARS:
        return None
    from scipy.optimize import nnls

    *columns, outcome = (rows - rows.mean()).to_numpy().T
    design, spare = np.column_stack(columns), len(rows) - len(columns) - 1
    residuals = outcome - design @ np.linalg.lstsq(design, outcome)[0]
    noise = max(np.sqrt(residuals @ residuals / spare), 1e-9)
    means, deviations = np.array([priors[name] for name in steps.columns], float).T
    stacked = np.vstack([design / noise, np.diag(1 / deviations)])
    return Channel(
        variables=list(steps.columns),
        slopes=nnls(stacked, np.r_[outcome / noise, means / deviations])[0].tolist(),
        covariance=np.linalg.inv(stacked.T @ stacked).tolist(),
        reach=stdtrit(spare, (1 + _CONFIDENCE) / 2),
        start=start.tolist(),
    )


def _by_sector(
    change: pd.Series, years: np.ndarray, sectors: pd.Categorical, gdp: pd.Series, common: float
) -> dict[str, float]:
    """Each sector's slope, drawn towards the common one as far as its difference may be noise."""
    cells = change.groupby([years, sectors], observed=True).agg(["mean", "count"])
    yearly = cells["mean"].where(cells["count"] >= _FEWEST_FIRMS_IN_YEAR).unstack()
    differences = yearly.sub(_yearly(change, years).reindex(yearly.index), axis="index")
    growth, fits = floats(gdp.reindex(yearly.index)), {}
    for sector, gap in zip(differences.columns, differences.to_numpy().T, strict=True):
        is_known = ~np.isnan(gap + growth)
        if is_known.sum() >= MIN_YEARS and np.ptp(growth[is_known]) > 0:
            line, covariance = np.polyfit(growth[is_known], gap[is_known], 1, cov=True)
            fits[sector] = line[0], covariance[0, 0]
    own = {}
    if len(fits) > 1:
        gaps, noise = np.array(list(fits.values())).T
        spread = max(np.mean(gaps**2) - np.median(noise), 1e-12)
        shrunk = np.maximum(common + gaps * spread / (spread + noise), 0)
        own = dict(zip(fits, shrunk.tolist(), strict=True))
    return own | {ALL_SECTORS: common}
