"""The method `history` and the stock, against the known rates of simulations."""

from itertools import product

import numpy as np
import pytest
from scipy import stats

from fleetlife.models.forecasts.log import Readings
from fleetlife.models.forecasts.scores import CONSTANT, HISTORY, LIFE, Candidates, TrackRecord
from fleetlife.models.forecasts.stock import count_quantile
from tests.forecasts.logs import DAY, poisson_events, records_of, replayed

DAYS = 1826
ONE_GROUP = np.zeros(200, int)


def today(rates, group=ONE_GROUP, **options):
    days = rates.shape[1]
    result = replayed(records_of(poisson_events(rates), group, days, **options), days)
    return result.forecasts[HISTORY], result.record


def test_alike_assets_at_a_steady_rate_lose_little_to_the_constant_rate():
    forecast, record = today(np.full((200, DAYS), 0.01))
    assert forecast.total == pytest.approx(60, rel=0.12)
    assert forecast.chance.mean() == pytest.approx(1 - np.exp(-0.3), rel=0.12)
    assert record.deviance[HISTORY].sum() < 1.025 * record.deviance[CONSTANT].sum()


def test_the_few_assets_that_do_all_the_failing_are_found():
    bad = np.arange(200) < 20
    forecast, record = today(np.where(bad, 0.05, 0.0002)[:, None] * np.ones(DAYS))
    assert forecast.expected[bad].mean() == pytest.approx(1.5, rel=0.2)
    assert forecast.chance[~bad].mean() < 0.02
    assert record.deviance[HISTORY].sum() < record.deviance[CONSTANT].sum() / 3


def test_a_winter_ahead_is_foreseen_from_earlier_winters():
    year = 1 + 0.8 * np.sin(2 * np.pi * np.arange(DAYS + 30) / 365.25)
    forecast, record = today(0.01 * np.tile(year[:DAYS], (200, 1)))
    assert forecast.total == pytest.approx(2 * year[DAYS:].sum(), rel=0.15)
    errors = np.abs(record.expected - record.actual).sum(axis=(1, 2))
    assert errors[HISTORY] < errors[CONSTANT] / 3


def test_one_burst_is_no_season():
    rates = np.full((200, DAYS), 0.01)
    rates[:, DAYS - 730 : DAYS - 700] = 0.1
    assert today(rates)[0].total == pytest.approx(60, rel=0.2)


def test_with_no_register_the_total_allows_for_assets_not_yet_seen():
    # Half of them have not failed in the first year, and they fail as often as the rest.
    forecast, _ = today(
        np.full((4000, 365), np.log(2) / 365), np.zeros(4000, int), registered=False
    )
    total = 4000 * np.log(2) * 30 / 365
    assert forecast.total == pytest.approx(total, rel=0.15)
    assert forecast.expected.sum() == pytest.approx(total / 2, rel=0.25)


def test_the_days_after_a_log_ends_are_no_sign_of_health():
    failures = poisson_events(np.full((200, 300), 0.02))
    ended = replayed(records_of(failures, ONE_GROUP, 420), 420)
    fresh = replayed(records_of(failures, ONE_GROUP, 300), 300)
    assert ended.forecasts[HISTORY].total == pytest.approx(fresh.forecasts[HISTORY].total, rel=0.02)
    assert ended.record.scored.sum() == fresh.record.scored.sum()


def test_on_a_meter_failures_follow_use():
    pace = np.ones((200, DAYS))
    pace[:50, -400:], pace[50:100, -400:] = 0, 2
    days = np.arange(0, DAYS, 25)
    use_hours = DAY * (pace.cumsum(axis=1) - pace)[:, days]
    readings = Readings(
        np.arange(200).repeat(days.size), np.tile(days * DAY, 200), use_hours.ravel()
    )
    forecast, _ = today(0.02 * pace, readings=readings)
    assert forecast.total == pytest.approx(120, rel=0.15)
    shares = forecast.expected.reshape(4, 50).sum(axis=1) / forecast.total
    assert shares == pytest.approx([0, 0.5, 0.25, 0.25], rel=0.12)


@pytest.mark.parametrize("swing", [0, 0.4])
def test_the_stock_is_enough_about_as_often_as_it_promises(swing):
    rng, group = np.random.default_rng(1), np.arange(400) // 10
    months = np.exp(swing * rng.normal(size=(40, 61))).repeat(30, axis=1)[:, -DAYS:]
    _, record = today(0.1 * months[group], group)
    assert 0.93 < (record.actual <= record.stock[HISTORY])[record.scored].mean() < 0.985


@pytest.mark.parametrize("registered", [True, False])
def test_nothing_after_a_date_reaches_the_forecast_made_at_it(registered):
    rng, group = np.random.default_rng(2), np.arange(90) // 30
    rates = rng.gamma(0.5, 0.01, (90, 1)) * np.ones(1500)
    failures, cut_day = poisson_events(rates), 1200
    days = np.arange(0.0, 1500, 40)
    use_hours = rng.uniform(0, 80 * DAY, (30, days.size)).cumsum(axis=1).ravel()
    readings = Readings(np.arange(30).repeat(days.size), np.tile(days * DAY, 30), use_hours)
    whole = records_of(failures, group, 1500, registered=registered, readings=readings)

    before = readings.at < cut_day * DAY
    known = Readings(readings.asset[before], readings.at[before], use_hours[before])
    past = failures.between(0, cut_day * DAY)
    then = replayed(
        records_of(past, group, cut_day, registered=registered, readings=known), cut_day
    )

    record = replayed(whole, 1500).record
    (date,) = np.flatnonzero(record.dates == cut_day * DAY)
    for method in (HISTORY, CONSTANT):
        assert record.expected[method, date] == pytest.approx(
            then.forecasts[method].total, rel=1e-9
        )
    actual = np.bincount(failures.between(cut_day * DAY, (cut_day + 30) * DAY).owner, minlength=90)
    misses = (then.forecasts[HISTORY].chance - (actual > 0)) ** 2 * then.known
    assert record.brier[HISTORY, date] == pytest.approx(np.bincount(group, misses), rel=1e-9)


def test_a_quantile_matches_scipy_for_each_kind_of_count():
    counts = [stats.poisson(7.3), stats.nbinom(4, 0.1), stats.binom(20, 0.6)]
    mean, variance = np.array([count.stats() for count in counts]).T
    assert count_quantile(mean, variance, 0.95).tolist() == [count.ppf(0.95) for count in counts]
    rng = np.random.default_rng(1)
    counts = (
        stats.nbinom(10 ** rng.uniform(-2, 3, 300), rng.uniform(0.001, 0.99, 300)),
        stats.binom(rng.integers(1, 500, 300), np.append(rng.uniform(0.01, 1, 299), 1)),
    )
    for count, confidence in product(counts, (0.51, 0.9, 0.999)):
        assert (count_quantile(*count.stats(), confidence) == count.ppf(confidence)).all()
    none, unknown = count_quantile(np.array([0, np.nan]), np.array([0, np.nan]), 0.95)
    assert none == 0
    assert np.isnan(unknown)


def test_life_serves_unless_beaten_and_a_thin_group_follows_the_fleet():
    names = np.array(["beaten", "tie", "thin", "untried", "unknown", "poor", "poor but far ahead"])
    record = TrackRecord(np.arange(9.0), groups=names.size)
    record.scored[:] = True
    record.actual[:] = np.where(names == "thin", 1, 50)
    record.deviance[LIFE] = [90, 5, 1, 9, 1, 5, 1]
    record.deviance[HISTORY] = [10, 5, 9, 9, 9, 5, 9]
    record.deviance[CONSTANT] = [99, 5, 9, 8, 7, 9, 9]
    record.deviance[HISTORY, 0, 5] += 1
    candidates = Candidates(
        log_known=np.ones(names.size, bool),
        life_known=names != "unknown",
        life_tried=names != "untried",
        life_fits_poorly=np.char.startswith(names, "poor"),
    )
    served = [HISTORY, LIFE, HISTORY, CONSTANT, CONSTANT, HISTORY, LIFE]
    assert record.choose(candidates).tolist() == served
