"""The derivatives that are written out, against differences of each life's own likelihood."""

from dataclasses import replace

import numpy as np
import pytest

from fleetlife.models.lifetimes.derivatives import SURFACES
from fleetlife.models.lifetimes.fitting import fit_lives
from fleetlife.models.lifetimes.frailty import WeibullFrailty
from fleetlife.models.lifetimes.likelihood import Likelihood
from fleetlife.models.lifetimes.lognormal import Lognormal
from fleetlife.models.lifetimes.mixture import WeibullMixture
from fleetlife.models.lifetimes.sample import Lives
from fleetlife.models.lifetimes.search import SearchedEdge
from fleetlife.models.lifetimes.surface import Surface
from fleetlife.models.lifetimes.weibull import Weibull


def simulated_lives(variance):
    """Censored, entered late and counted, on assets whose numbers have gaps and no order."""
    random = np.random.default_rng(3)
    asset = random.integers(30, size=300)
    factors = random.gamma(1 / variance, variance, 30)[asset]
    age = 900 * random.weibull(1.8, 300) / factors ** (1 / 1.8)
    entry = age * random.random(300) * (random.random(300) < 0.2)
    failed, count = random.random(300) < 0.8, random.integers(1, 3, 300)
    return Lives.of(age, failed, entry, count=count, asset=2 * asset)


@pytest.mark.parametrize(
    "life",
    [Lognormal(700, 0.8), WeibullFrailty(1.6, 1000, 0.4), WeibullMixture(0.2, 1.3, 300, 2.2, 1200)],
)
def test_values_slopes_and_covariance_agree(life):
    kind, lives = type(life), simulated_lives(0.5)
    written, general = SURFACES[kind](kind, lives), Surface(kind, lives)
    point = general.point(life)
    value, slopes = written.value_and_slopes(point)
    assert value == pytest.approx(life.log_likelihood(lives), rel=1e-12)
    assert written.values(point[None]) == pytest.approx([value], rel=1e-12)
    points = general.inside(point + np.random.default_rng(0).normal(0, 0.5, (9, point.size)))
    assert written.values(points) == pytest.approx(general.values(points), rel=1e-12)
    assert slopes == pytest.approx(general.value_and_slopes(point)[1], rel=1e-5)
    assert written.covariance(point) == pytest.approx(general.covariance(point), rel=1e-3)


@pytest.mark.parametrize("variance", [1e-6, 0.5])
@pytest.mark.parametrize("start", [Lognormal(5, 6), WeibullFrailty(0.3, 50_000, 20)])
def test_newton_reaches_the_peak_of_the_general_search_from_afar(start, variance):
    kind, lives = type(start), simulated_lives(variance)
    newton, general = (each(kind, lives).climb(start, 1e-11) for each in (SURFACES[kind], Surface))
    assert newton.log_likelihood(lives) == pytest.approx(general.log_likelihood(lives), abs=1e-3)


@pytest.mark.parametrize("kind", SURFACES)
def test_newton_reaches_the_bounds_of_the_general_search(kind):
    random = np.random.default_rng(5)
    asset = np.repeat(np.arange(40), 15)
    scale = np.where(random.random(600) < 0.3, 100, 1000) / random.gamma(4, 0.25, 40)[asset]
    fit = fit_lives(Lives.of(scale * random.weibull(3, 600), asset=asset), kind.distribution)
    newton, general = (
        SearchedEdge(each(kind, fit.lives), fit.life, fit.covariance, 1.92, ())
        for each in (SURFACES[kind], Surface)
    )
    for name in kind.parameter_names():
        assert newton.bounds(name) == pytest.approx(general.bounds(name), rel=2e-3)


def test_the_weibulls_information_equals_second_differences_of_its_likelihood():
    lives = simulated_lives(0.5)
    failed_by = np.where(lives.failed & (np.arange(300) % 2 == 0), 1.4 * lives.age_hours, np.nan)
    likelihood = Likelihood(replace(lives, failed_by_hours=failed_by))
    best, steps = likelihood.best(), 1e-4 * np.eye(2)

    def at(move):
        return likelihood.value(Weibull(*np.exp(move) * [best.shape, best.scale_hours]))

    second = [[at(a + b) + at(-a - b) - at(a - b) - at(b - a) for a in steps] for b in steps]
    assert likelihood.information(best) == pytest.approx(np.array(second) / -4e-8, rel=1e-4)
    assert [at(step) - at(-step) for step in steps] == pytest.approx([0, 0], abs=1e-8)
