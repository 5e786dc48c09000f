"""Averages the slopes of a US and a Brazilian build, and writes seeds/reference_sensitivities.csv.

    python scripts/fit_reference_sensitivities.py US_OUTPUT BRAZILIAN_OUTPUT

The arguments are the output folders of `--source us_listed`, and of `--source cvm` with its macro.
"""

import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from firmstress.warehouse.project import project_dir

_SLOPES = (
    ("sales", "gdp_growth"),
    ("margin", "gdp_growth"),
    ("write_offs", "gdp_growth"),
    ("market_value", "stock_return"),
)
# These mean something else in each source.
_NO_SECTORS = ["other", "unknown"]
_NORMAL_90 = 1.644854


def average(builds: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """The mean of the countries' slopes, from each one's `sector_sensitivities`.

    A sector keeps its ratio to its own country's slope. The error is that for a third country: the
    panels' own errors, and the variance between them.
    """
    rows = []
    for channel, variable in _SLOPES:
        own = [
            found.set_index("sector")
            for build in builds
            if len(found := build[build["sensitivity"] == f"draws_{channel}_to_{variable}"])
        ]
        whole = pd.DataFrame([each.loc["all"] for each in own])
        errors = (whole["upper_90_by_year"] - whole["estimate"]) / _NORMAL_90
        between = whole["estimate"].var() if len(whole) > 1 else 0
        ratios = pd.concat([each["estimate"] / each.loc["all", "estimate"] for each in own])
        slopes = ratios.drop(_NO_SECTORS, errors="ignore").groupby("sector").mean()
        rows += [
            {
                "channel": channel,
                "variable": variable,
                "sector": sector,
                "estimate": ratio * whole["estimate"].mean(),
                "std_error": np.sqrt((errors**2).mean() + between),
            }
            for sector, ratio in slopes.items()
        ]
    return pd.DataFrame(rows).round(2)


if __name__ == "__main__":
    marts = [Path(folder, "marts", "sector_sensitivities.parquet") for folder in sys.argv[1:]]
    table = average([pd.read_parquet(each) for each in marts])
    table.to_csv(project_dir() / "seeds" / "reference_sensitivities.csv", index=False)
    print(table)
