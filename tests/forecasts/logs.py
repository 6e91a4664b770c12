"""Simulated logs as arrays, with the rates behind them known."""

import numpy as np

from fleetlife.models.forecasts.log import Events, Readings, Units
from fleetlife.models.forecasts.records import Records, Register
from fleetlife.models.forecasts.replay import dates_until, replay

DAY = 24.0
HORIZON = 30 * DAY
NO_READINGS = Readings(np.zeros(0, int), np.zeros(0), np.zeros(0))


def poisson_events(daily_rates, seed=0):
    """From a rate for each asset and day."""
    rng = np.random.default_rng(seed)
    counts = rng.poisson(daily_rates)
    asset, day = (np.repeat(index, counts[counts > 0]) for index in np.nonzero(counts))
    at = (day + rng.random(day.size)) * DAY
    return Events(asset[at.argsort()], np.sort(at), known_at=np.sort(at))


def records_of(failures, group, days, *, registered=True, readings=NO_READINGS):
    """The log opens at the instant 0. Each asset is one unit, and each group a family."""
    zeros = np.zeros(len(group))
    first = zeros + np.inf
    np.minimum.at(first, failures.owner, failures.at)
    register = Register(
        family=group,
        registered=np.full(zeros.size, registered),
        installed_at=zeros + np.nan,
        is_new_at_first=zeros > 0,
        known_from=zeros if registered else first,
        observed_from=zeros,
        retired_at=zeros + np.inf,
        retire_after_hours=zeros + np.inf,
        log_until=zeros + DAY * days,
        duty=zeros + 1,
        meter_counts_hours=zeros == 0,
    )
    units = Units(np.arange(zeros.size), group, group.max() + 1)
    return Records(register, units, failures, failures, readings)


def replayed(records, day):
    dates, today = dates_until(records, day * DAY, HORIZON), records.log_at(day * DAY)
    return replay(records, today, dates, HORIZON, 0.95, 5, by_life={})
