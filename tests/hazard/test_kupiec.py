import pandas as pd
import pytest
from scipy import stats

from firmstress.hazard.kupiec import check_coverage


def test_kupiecs_ratios_are_the_papers():
    counts = pd.DataFrame({"model": "m", "portfolios": 40, "breaches": [17, 12, 10, 0]})
    found = check_coverage(counts, seed=1).to_pandas()
    assert list(found["likelihood_ratio"][:3]) == pytest.approx([49.666, 25.901, 18.005], abs=5e-4)
    assert found["asymptotic_p_value"][2] == pytest.approx(0.000022, abs=1e-6)
    # As extreme as no breach: none, or six and more.
    exact = stats.binom.pmf(0, 40, 0.05) + stats.binom.sf(5, 40, 0.05)
    assert found["monte_carlo_p_value"][3] == pytest.approx(exact, abs=0.002)
