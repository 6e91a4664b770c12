"""Wear against a rate that rises with the date, in fleets that start together."""

import numpy as np
import pytest

from fleetlife.analysis.fits import FitJob, fit_group
from fleetlife.analysis.life_model import LifeModel
from fleetlife.models.lifetimes import contemporaries
from fleetlife.models.lifetimes.contemporaries import wear_scores
from fleetlife.models.lifetimes.sample import Lives
from fleetlife.models.lifetimes.weibull import Weibull
from tests.policies.assessing import COSTS, LOGGED, recommendation


def simulated(rng, shape, assets=150, step=1.0, scale=1000.0, hours=1500.0):
    """Weibull lives, with a hazard that is `step` times as high in the log's second half."""
    lives = []
    for asset in range(assets):
        since = 0.0
        while since < hours:
            before = (max(hours / 2 - since, 0) / scale) ** shape
            hazard = rng.exponential()
            age = scale * (min(hazard, before) + max(hazard - before, 0) / step) ** (1 / shape)
            lives.append((min(age, hours - since), since + age < hours, asset, since > 0, since))
            since += age
    names = ("age_hours", "failed", "asset", "after_repair", "since_hours")
    return dict(zip(names, map(np.array, zip(*lives, strict=True)), strict=True))


def advice(columns):
    (model,) = fit_group(FitJob(columns, trend_score=5.0)).int_life_models
    life = LifeModel.from_row({"frailty_factors": None} | model)
    return life, recommendation(LOGGED + COSTS, life=life)


def test_a_simulated_step_in_the_recording_of_random_failures_gets_no_age():
    life, row = advice(simulated(np.random.default_rng(0), 1, step=8, scale=6000))
    assert life.shape_low > 1
    assert row["status"] == "insufficient_data"
    assert "observed_from" in row["note"]
    assert "wears out" not in row["reason"]


@pytest.mark.parametrize("step", [1, 4])
def test_simulated_wear_keeps_its_age_with_or_without_a_step(step):
    life, row = advice(simulated(np.random.default_rng(0), 3, step=step, scale=1400))
    assert (row["status"], life.trend) == ("ok", step > 1)


def test_the_scores_are_those_of_a_loop_over_coxs_risk_sets():
    lives = Lives.of(**simulated(np.random.default_rng(1), 2, assets=12))
    factors = 1 + lives.asset / 12
    ends, expected = lives.since_hours + lives.age_hours, []
    for power in (0, 1):  # The rate of a Weibull of shape 2 is in proportion to the age.
        surplus = variance = 0.0
        for failure in np.flatnonzero(lives.failed & (lives.age_hours > 200 * lives.after_repair)):
            ages = ends[failure] - lives.since_hours
            running = (ages > 200 * lives.after_repair) & (ends >= ends[failure])
            logs, weights = np.log(ages[running]), (factors * ages**power)[running]
            mean = np.average(logs, weights=weights)
            surplus += np.log(lives.age_hours[failure]) - mean
            variance += np.average((logs - mean) ** 2, weights=weights)
        expected.append(surplus / np.sqrt(variance))
    assert wear_scores(lives, Weibull(2, 1000), factors, 200) == pytest.approx(expected)


def test_a_sample_of_the_failures_still_shows_simulated_wear(monkeypatch):
    monkeypatch.setattr(contemporaries, "_MOST_PAIRS", 1000)
    lives = Lives.of(**simulated(np.random.default_rng(2), 3, scale=500))
    beyond_none, beyond_fit = wear_scores(lives, Weibull(3, 500), np.ones(lives.count.size))
    assert abs(beyond_fit) < 3 < beyond_none


@pytest.mark.parametrize("since_hours", [0, np.nan])
def test_lives_of_one_age_or_of_no_date_say_nothing(since_hours):
    lives = Lives.of([300, 500, 900], since_hours=since_hours)
    assert wear_scores(lives, Weibull(2, 1000), np.ones(3)) == (0, 0)
