import numpy as np
import pytest
from scipy import integrate, stats

from fleetlife.models.lifetimes.weibull import Weibull


def risk_within(life, age, hours):
    return -np.expm1(-life.hazard_within(age, hours))


@pytest.mark.parametrize("shape", [0.5, 1.0, 3.0])
@pytest.mark.parametrize("age", [0.0, 40.0, 250.0])
def test_equals_scipys_distribution_by_quadrature(shape, age):
    life, known = Weibull(shape, 100.0), stats.weibull_min(shape, scale=100)
    survived = known.sf(age)
    mean, _ = integrate.quad(lambda t: known.sf(t) / survived, age, np.inf)
    assert life.mean_residual_hours(age) == pytest.approx(mean, rel=1e-6)
    median = known.isf(survived / 2) - age
    assert life.hours_until(age, np.log(2)) == pytest.approx(median)
    risk = 1 - known.sf(age + 30) / survived
    assert risk_within(life, age, 30) == pytest.approx(risk)


@pytest.mark.parametrize("age", [840.0, 850.0, 1e5])
def test_tends_to_one_over_the_hazard_where_survival_underflows(age):
    life, hazard = Weibull(3.0, 100.0), 3 * age**2 / 100**3
    assert life.mean_residual_hours(age) == pytest.approx(1 / hazard, rel=2e-3)
    assert life.hours_until(age, np.log(2)) == pytest.approx(np.log(2) / hazard, rel=2e-3)
    risk = risk_within(life, age, 1 / hazard)
    assert risk == pytest.approx(1 - np.exp(-1), rel=2e-3)


def test_a_life_with_no_spread_has_its_mean_less_its_age_left():
    life = Weibull(2000.0, 100.0)
    assert life.mean_residual_hours(30.0) == pytest.approx(life.mean_hours - 30)
    assert risk_within(life, [30.0, 500.0], 10).tolist() == [0, 1]
