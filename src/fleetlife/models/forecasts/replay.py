"""One walk through the log: at each date every method forecasts, and is then told what followed."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np

from fleetlife.models.arrays import BoolArray, FloatArray
from fleetlife.models.forecasts.history import History, constant_forecast
from fleetlife.models.forecasts.log import Forecast, Log
from fleetlife.models.forecasts.memory import WHOLE, Memory, outcome_after
from fleetlife.models.forecasts.records import Records
from fleetlife.models.forecasts.scores import METHODS, TrackRecord
from fleetlife.models.forecasts.stock import Swings

SCORED_DATES = 24
# Earlier dates only teach. There are fewer where each costs more.
_MOST_DATES, _FEWEST_DATES = 60, 8
_UNITS_BY_DATES = 800_000


def dates_until(records: Records, last: float, horizon_hours: float) -> FloatArray:
    """Whole horizons apart, so that each one's outcome is known at the next, and ending at `last`.

    Whether a date is affordable depends on the units known by then, of groups that had failed.
    """
    units, failures = records.units, records.failures
    first_failure = np.full(units.groups, np.inf)
    np.minimum.at(first_failure, units.group[failures.owner], failures.known_at)
    known_from = records.register.known_from[units.asset]
    opened_at = known_from.min(initial=last)
    back = np.arange(int(np.clip((last - opened_at) // horizon_hours - 1, 0, _MOST_DATES)), -1, -1)
    dates = last - horizon_hours * back
    cost = back * np.searchsorted(
        np.sort(np.maximum(known_from, units.spread(first_failure))), dates
    )
    return np.asarray(dates[(back <= _FEWEST_DATES) | (cost <= _UNITS_BY_DATES)])


@dataclass(frozen=True)
class Replay:
    record: TrackRecord
    # At the last date: the units that were known, each group's failures so far, and the forecasts
    # in the order of METHODS.
    known: BoolArray
    failures: FloatArray
    forecasts: tuple[Forecast, ...]
    # By method and group.
    swing_variance: FloatArray


def replay(
    records: Records,
    today: Log,
    dates: FloatArray,
    horizon_hours: float,
    confidence: float,
    min_failures: int,
    by_life: Mapping[float, Forecast],
    todays_pace: FloatArray | None = None,
) -> Replay:
    """`by_life` has the forecasts of `life`, by date. They count at the last SCORED_DATES + 1.

    The methods see and learn from the `records` alone, as they stood at each past date. `today`
    is cleaned with hindsight, so it serves only for today's forecast and to score the others.
    """
    units = records.units
    last = today if dates[-1] == today.now else records.log_at(dates[-1])
    memory, history = Memory(today, horizon_hours), History(units)
    swings = [Swings(units.groups) for _ in METHODS]
    record = TrackRecord(dates[-SCORED_DATES - 1 :], units.groups)
    unknown = Forecast.of_units(units, *np.full((3, units.asset.size), np.nan))
    logs = chain(map(records.log_at, dates[:-1]), [last, today])
    for log, following in pairwise(logs):
        is_last, on_record = log.now == last.now, log.now >= record.dates[0]
        if log is today:
            evidence = Memory(today, horizon_hours).at(today, todays_pace)
        else:
            evidence = memory.at(log)
        life = by_life.get(log.now, unknown)
        forecasts = life, history.forecast(evidence), constant_forecast(units, evidence)
        failures = evidence.pooled.failures[WHOLE]
        swing_variance = np.array([swing.variance(failures) for swing in swings])

        if on_record:
            # The earlier scores choose the method of the last date, so they end with its log.
            outcome = outcome_after(evidence, today if is_last else last)
            enough = np.round(failures) >= min_failures
            rate_variance = swing_variance + 1 / np.maximum(failures, 1)
            record.add(units, log.now, forecasts, rate_variance, confidence, outcome, enough)
        if not is_last:
            outcome = outcome_after(evidence, following)
            history.learn(outcome)
            for swing, forecast in zip(swings, forecasts, strict=True):
                swing.learn(forecast.total, outcome)
    return Replay(record, evidence.known, failures, forecasts, swing_variance)
