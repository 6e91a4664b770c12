"""The test for bad actors, against SciPy's distributions and simulated families."""

import numpy as np
import pytest
from scipy import stats

from fleetlife.analysis.bad_actors import AssetsJob, assess_assets
from fleetlife.models.bad_actors import compare_assets, discoveries


def family(eighths, exposure):
    """The columns of int_asset_failures, from each asset's failures in eight stretches."""
    first, second = eighths[:, ::2], eighths[:, 1::2]
    pairs = first + second
    return {
        "failures": pairs.sum(axis=1).astype(float),
        "operating_hours": exposure,
        "swing": ((first - second) ** 2).sum(axis=1),
        "swing_variance": (2 * pairs * (pairs - 1)).sum(axis=1),
        "failures_by_age": np.full(len(exposure), np.nan),
    }


def test_the_chance_is_the_binomial_tail():
    failures, exposure = np.array([0.0, 3, 12, 5]), np.array([1.0, 2, 3, 4])
    wanted = stats.binom.sf(failures - 1, 20, exposure / 10)
    assert compare_assets(failures, exposure).chance == pytest.approx(wanted)


def test_discoveries_are_those_of_scipy():
    rng = np.random.default_rng(1)
    for _ in range(50):
        chances = rng.random(30) ** rng.uniform(1, 6)
        assert (discoveries(chances, 0.1) == (stats.false_discovery_control(chances) <= 0.1)).all()


def test_shrinking_brings_rates_nearer_to_the_simulated_truth():
    rng = np.random.default_rng(2)
    truth, exposure = rng.gamma(3, 1 / 3, 2000), rng.uniform(0.2, 6, 2000)
    failures = rng.poisson(truth * exposure).astype(float)
    rates = compare_assets(failures, exposure).relative_rate
    with_the_true_prior = (3 + failures) / (3 + exposure)
    assert np.mean((rates - truth) ** 2) < 1.02 * np.mean((with_the_true_prior - truth) ** 2)


@pytest.mark.parametrize("rework_share", [0, 0.3])
def test_alike_assets_are_seldom_marked_even_where_failures_come_in_bursts(rework_share):
    rng = np.random.default_rng(3)
    with_a_mark = 0
    for _ in range(200):
        exposure = rng.uniform(0.5, 1.5, 60)
        first = rng.poisson(exposure[:, None], (60, 8))
        again = rng.negative_binomial(np.maximum(first, 1e-12), 1 - rework_share)
        job = AssetsJob(family(first + again, exposure), 0.95)
        with_a_mark += assess_assets(job)["bad_actor"].any()
    assert with_a_mark <= 18  # 10 are allowed on average


def test_an_asset_that_turned_bad_lately_is_marked():
    eighths = np.random.default_rng(4).poisson(1, (20, 8))
    eighths[7, -1] = 25
    job = AssetsJob(family(eighths, np.ones(20)), 0.95)
    assert np.flatnonzero(assess_assets(job)["bad_actor"]) == [7]


@pytest.mark.parametrize(
    ("failures", "exposure"), [([0, 0], [1, 1]), ([9], [1]), ([3, 4], [0, 0]), ([9, 4], [0, 1])]
)
def test_what_cannot_be_compared_is_ordinary(failures, exposure):
    found = compare_assets(np.array(failures, float), np.array(exposure, float))
    assert found.relative_rate == pytest.approx(1, abs=0.01)
    assert (found.chance > 0.5).all()
