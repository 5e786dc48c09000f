import numpy as np
import pytest
from scipy.stats import norm

from firmstress.estimators.normal import log_cdf


@pytest.mark.parametrize("reach", [15.99999, 30])
def test_the_log_and_its_slope_are_scipys_within_the_table_and_beyond(reach):
    values = np.linspace(-reach, reach, 100_003)
    level, slope = log_cdf(values)
    np.testing.assert_allclose(level, norm.logcdf(values), rtol=0, atol=1e-12)
    np.testing.assert_allclose(slope, np.exp(norm.logpdf(values) - level), rtol=0, atol=1e-11)
