"""The method `life`, against a simulation of each unit's cycles and against closed forms."""

import numpy as np
import pytest

from fleetlife.models import Weibull, forecast_spares
from fleetlife.models.forecasts.life import Upkeep, outlook
from fleetlife.models.lifetimes.frailty import WeibullFrailty

RUNS = 40_000


def simulated(upkeep, age, hours, frailty):
    """Each run's failures and planned renewals."""
    rng, life = np.random.default_rng(0), upkeep.life.for_asset(frailty)
    ages, left = np.full(RUNS, float(age)), np.full(RUNS, float(hours))
    failures, planned = np.zeros((2, RUNS))
    while (left > 0).any():
        to_failure = life.hours_until(ages, rng.exponential(size=RUNS))
        to_plan = np.maximum(upkeep.renew_every_hours - ages, 0)
        fails = to_failure < to_plan
        left -= np.minimum(to_failure, to_plan)
        seen = ages + to_failure > upkeep.unseen_hours
        failures += (left > 0) * fails * seen * rng.geometric(1 - upkeep.rework_share, RUNS)
        planned += (left > 0) * ~fails
        ages = np.where(fails & (not upkeep.repair_renews), ages + to_failure, 0)
    return failures, planned


def one(upkeep, age, hours, frailty=1.0):
    return outlook(upkeep, *(np.array([value], float) for value in (age, hours, frailty)))


@pytest.mark.parametrize(
    ("upkeep", "age", "frailty"),
    [
        (Upkeep(Weibull(3, 1000), renew_every_hours=700), 450, 1),
        (Upkeep(Weibull(3, 1000), renew_every_hours=700), 900, 1),
        (Upkeep(Weibull(0.6, 300)), 0, 1),
        (Upkeep(Weibull(1, 500), renew_every_hours=450), 100, 1),
        (Upkeep(Weibull(2, 800), rework_share=0.3), 300, 1),
        (Upkeep(WeibullFrailty(2, 800, 0.5), renew_every_hours=900), 300, 2.7),
        (Upkeep(WeibullFrailty(0.5, 100, 0.5), unseen_hours=12), 50, 1.3),
        (Upkeep(Weibull(0.5, 300), renew_every_hours=700, unseen_hours=12), 50, 1),
        (Upkeep(Weibull(2, 500), repair_renews=False, renew_every_hours=600), 250, 1),
    ],
)
def test_a_unit_does_what_its_simulated_cycles_do(upkeep, age, frailty):
    failures, planned = simulated(upkeep, age, 2000, frailty)
    found = one(upkeep, age, 2000, frailty)
    assert found.chance == pytest.approx((failures > 0).mean(), abs=0.01)
    assert found.failures == pytest.approx(failures.mean(), rel=0.025)
    assert found.planned == pytest.approx(planned.mean(), rel=0.02, abs=1e-9)
    assert found.failures_variance == pytest.approx(failures.var(), rel=0.05)
    assert found.parts_variance == pytest.approx((failures + planned).var(), rel=0.05, abs=0.01)


def test_with_no_plan_it_agrees_with_forecast_spares():
    life, ages = Weibull(2.5, 4000), np.array([300.0, 2800, 3900])
    found = outlook(Upkeep(life), ages, np.full(3, 8760.0), np.ones(3))
    assert found.failures.sum() == pytest.approx(
        forecast_spares(life, ages, 8760).expected_failures, rel=1e-3
    )


def test_lives_far_shorter_than_the_horizon_follow_the_renewal_theorem():
    life = Weibull(2, 0.5)
    assert one(Upkeep(life), 0, 8760).failures == pytest.approx(8760 / life.mean_hours, rel=1e-3)


def test_a_parked_unit_neither_fails_nor_is_renewed():
    found = one(Upkeep(Weibull(0.7, 1000), renew_every_hours=700), 0, 0)
    assert [found.chance, found.failures, found.planned] == pytest.approx([0, 0, 0], abs=1e-12)


def test_a_habit_does_not_renew_a_unit_that_it_has_long_left_out():
    life = Weibull(1.5, 1e5)
    assert one(Upkeep(life, renew_every_hours=700, plan_is_habit=True), 2000, 100).planned == 0
    assert one(Upkeep(life, renew_every_hours=700), 2000, 100).planned == pytest.approx(1)
