"""Spares, against closed forms and against a simulation of the renewals."""

import numpy as np
import pytest
from scipy import special, stats

from fleetlife.models.lifetimes.weibull import Weibull
from fleetlife.models.plans import spares
from fleetlife.models.plans.spares import forecast_spares

pytestmark = pytest.mark.filterwarnings("error")

AGES = np.array([0, 0, 10, 50, 99, 100, 150.0])
DUTY = np.array([1, 1, 1, 1 / 3, 2 / 3, 1, 1])


def simulated_totals(life, horizon_hours, histories):
    generator = np.random.default_rng(8)
    ages, hours = np.tile(AGES, histories), np.tile(horizon_hours * DUTY, histories)
    history = np.arange(histories).repeat(len(AGES))
    hazard = life.cumulative_hazard(ages) + generator.exponential(size=len(ages))
    failed_at = life.scale_hours * hazard ** (1 / life.shape) - ages
    totals = np.zeros(histories)
    while (inside := failed_at <= hours).any():
        failed_at, hours, history = failed_at[inside], hours[inside], history[inside]
        totals += np.bincount(history, minlength=histories)
        failed_at += life.scale_hours * generator.weibull(life.shape, len(failed_at))
    return totals


@pytest.mark.parametrize("shape", [0.2, 0.6, 1.5, 4, 30, 1200])
@pytest.mark.parametrize("mean_lives", [0.05, 1.3, 12.5, 500])
def test_the_mean_and_the_stock_match_a_simulation(shape, mean_lives):
    life = Weibull(shape, 100)
    horizon_hours = mean_lives * life.mean_hours
    forecast = forecast_spares(life, AGES, horizon_hours, 0.9, DUTY)
    totals = simulated_totals(life, horizon_hours, 400 if mean_lives > 100 else 10_000)
    noise = 4 * totals.std() / np.sqrt(len(totals))
    assert forecast.expected_failures == pytest.approx(totals.mean(), abs=noise, rel=0.002)
    slack = 4 * np.sqrt(0.9 * 0.1 / len(totals))
    low, high = np.quantile(totals, [0.9 - slack, 0.9 + slack], method="inverted_cdf")
    assert low * 0.998 <= forecast.stock <= high * 1.002


@pytest.mark.parametrize("shape", [0.5, 2])
def test_a_new_unit_matches_the_series_of_smith_and_leadbetter(shape):
    moments = special.gamma(shape * np.arange(1, 26) + 1) / special.factorial(np.arange(1, 26))
    terms = []
    for n, moment in enumerate(moments):
        terms.append(moment - sum(moments[j] * terms[n - 1 - j] for j in range(n)))
    expected = sum(
        (-1) ** n * term * 1.5 ** (shape * (n + 1)) / special.gamma(shape * (n + 1) + 1)
        for n, term in enumerate(terms)
    )
    forecast = forecast_spares(Weibull(shape, 100), [0], 150)
    assert forecast.expected_failures == pytest.approx(expected, rel=3e-4)


@pytest.mark.parametrize("shape", [1, 1 + 1e-9])
@pytest.mark.parametrize("horizon_hours", [0.01, 70, 3000])
@pytest.mark.parametrize("confidence", [0.5, 0.95, 0.999])
def test_an_exponential_life_is_poisson_by_either_route(shape, horizon_hours, confidence):
    forecast = forecast_spares(Weibull(shape, 100), AGES, horizon_hours, confidence, DUTY)
    mean = horizon_hours * DUTY.sum() / 100
    assert forecast.expected_failures == pytest.approx(mean, rel=1e-4)
    assert forecast.stock == stats.poisson.ppf(confidence, mean)


def test_units_that_cannot_fail_twice_are_binomial():
    life = Weibull(12, 100)
    chance = 1 - life.survival(100) / life.survival(90)
    forecast = forecast_spares(life, np.full(1001, 90), 10)
    assert forecast.expected_failures == pytest.approx(1001 * chance)
    assert forecast.stock == stats.binom.ppf(0.95, 1001, chance)


@pytest.mark.parametrize("shape", [8, 5000])
def test_a_unit_whose_survival_underflows_fails_at_once_and_then_as_new(shape):
    life = Weibull(shape, 100)
    assert life.survival(1e4) == 0
    old, new = (forecast_spares(life, [age], 250) for age in (1e4, 0))
    assert old.expected_failures == pytest.approx(1 + new.expected_failures)


def test_a_life_far_beyond_the_horizon_keeps_its_tiny_chance():
    forecast = forecast_spares(Weibull(2, 1e9), [0], 10)
    assert forecast.expected_failures == pytest.approx(1e-16, rel=1e-6, abs=0)
    assert forecast.stock == 0


def test_the_normal_for_huge_groups_agrees_with_the_convolution(monkeypatch):
    arguments = (Weibull(0.7, 100), np.linspace(0, 500, 3000), 900)
    convolved = forecast_spares(*arguments)
    monkeypatch.setattr(spares, "_MAX_DISTRIBUTION_SIZE", 0)
    normal = forecast_spares(*arguments)
    assert (convolved.approximate, normal.approximate) == (False, True)
    assert normal.expected_failures == pytest.approx(convolved.expected_failures)
    assert normal.stock == pytest.approx(convolved.stock, abs=2)


@pytest.mark.parametrize("life", [Weibull(0.001, 100), Weibull(2, 1e-20)])
def test_an_absurd_life_is_refused(life):
    with pytest.raises(spares.TooManyFailuresError):
        forecast_spares(life, AGES, 2160, 0.95, DUTY)
