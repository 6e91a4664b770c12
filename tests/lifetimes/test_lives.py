"""Every life in the registry against SciPy's distributions, so a new one adds only a line."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

from fleetlife.models.lifetimes.frailty import WeibullFrailty
from fleetlife.models.lifetimes.lognormal import Lognormal
from fleetlife.models.lifetimes.mixture import WeibullMixture
from fleetlife.models.lifetimes.registry import LIVES, from_json, to_json
from fleetlife.models.lifetimes.weibull import Weibull

ScipyWeibull = stats.make_distribution(stats.weibull_min)
ScipyBurr = stats.make_distribution(stats.burr12)
KNOWN = [
    (Weibull(2.5, 900.0), 900 * ScipyWeibull(c=2.5)),
    (Lognormal(700.0, 0.6), stats.exp(stats.Normal(mu=np.log(700), sigma=0.6))),
    (WeibullFrailty(3.0, 800.0, 0.4), 800 / 0.4 ** (1 / 3) * ScipyBurr(c=3.0, d=1 / 0.4)),
    (
        WeibullMixture(0.2, 1.5, 80.0, 4.0, 1000.0),
        stats.Mixture([80 * ScipyWeibull(c=1.5), 1000 * ScipyWeibull(c=4.0)], weights=[0.2, 0.8]),
    ),
]
AGES = np.array([0.5, 60.0, 400.0, 1500.0])
each_life = pytest.mark.parametrize(
    ("life", "known"), KNOWN, ids=[x.distribution for x, _ in KNOWN]
)


def test_every_life_is_held_to_a_known_one():
    assert {type(life) for life, _ in KNOWN} == set(LIVES.values())


@each_life
def test_its_functions_are_scipys(life, known):
    assert life.failure_probability(AGES) == pytest.approx(known.cdf(AGES), rel=1e-9, abs=0)
    assert np.exp(life.log_hazard_rate(AGES)) == pytest.approx(known.pdf(AGES) / known.ccdf(AGES))
    assert life.age_at(known.cdf(AGES)) == pytest.approx(AGES)
    assert life.age_at_hazard([0, np.inf]).tolist() == [0, np.inf]
    assert life.mean_hours == pytest.approx(known.mean())
    assert life.cv == pytest.approx(known.standard_deviation() / known.mean())


@each_life
def test_its_integrals_are_those_of_quadrature(life, known):
    before = np.array([integrate.tanhsinh(known.ccdf, 0, age).integral for age in AGES])
    assert life.restricted_mean_hours([*AGES, np.inf]) == pytest.approx([*before, known.mean()])
    left = (known.mean() - before) / known.ccdf(AGES)
    assert life.mean_residual_hours(AGES) == pytest.approx(left, rel=1e-4)
    assert life.hours_until(AGES, life.hazard_within(AGES, 300)) == pytest.approx(300)


@each_life
def test_it_takes_columns_and_comes_back_from_json(life, known):
    columns = {name: value * np.array([[1], [1.1]]) for name, value in life.parameters.items()}
    for function in ("cumulative_hazard", "age_at_hazard", "restricted_mean_hours"):
        rows = getattr(replace(life, **columns), function)(AGES / 100)
        assert rows[0] == pytest.approx(getattr(life, function)(AGES / 100))
    assert from_json(life.distribution, to_json(life.parameters)) == life


def test_a_frailty_with_no_mean_still_has_a_restricted_one():
    life = WeibullFrailty(1.5, 100.0, 2.0)
    assert life.mean_hours == life.cv == np.inf
    area, _ = integrate.quad(lambda age: (1 + 2 * (age / 100) ** 1.5) ** -0.5, 0, 700)
    assert life.restricted_mean_hours(700) == pytest.approx(area)


@pytest.mark.filterwarnings("error")
def test_a_mixtures_hazard_keeps_its_digits_at_both_ends():
    hazards = WeibullMixture(0.25, 1, 10, 1, 1000).cumulative_hazard([0, 1e-20, 1e7, np.inf])
    expected = [0, 1e-20 * (0.25 / 10 + 0.75 / 1000), 1e4 - np.log(0.75), np.inf]
    assert hazards == pytest.approx(expected, rel=1e-14, abs=0)
