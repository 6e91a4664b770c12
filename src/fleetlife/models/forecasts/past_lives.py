"""The method `life` at past dates. Its clock, its life and the planned renewals are chosen anew,
as a run would have chosen them, from the spells as they stood then."""

from dataclasses import dataclass

import numpy as np

from fleetlife.models.arrays import BoolArray, FloatArray
from fleetlife.models.forecasts.life import Upkeep, outlook
from fleetlife.models.lifetimes.clocks import CLOCKS, RENEWED_BY_REPAIR, Clock, Spells, choose_life
from fleetlife.models.policies.practice import usual_interval_hours

_LEAST_COVERED_SHARE = 0.5


@dataclass(frozen=True)
class PastLives:
    """One group's spells at a date, and its units at each date that their fit serves."""

    # `asset` numbers the units.
    spells: Spells
    ended_by_plan: BoolArray
    observed_hours: float
    min_failures: int
    # What the settings fix, and the log is not asked.
    renewed_by: Clock | None
    renew_every_hours: float | None
    # For each date: by unit, the operating hours ahead and then the age on each of CLOCKS.
    states: list[FloatArray]


@dataclass(frozen=True)
class PastOutlook:
    # By date: each unit's failures, their chance and their variance. NaN where there was no life.
    figures: FloatArray
    # Of the goodness of the fit.
    p_value: float | None = None


def forecast_past(past: PastLives) -> PastOutlook:
    units = past.states[0].shape[1]
    figures = np.full((len(past.states), 3, units), np.nan)
    try:
        clock, fit = choose_life(past.spells, past.renewed_by)
    except ValueError:
        return PastOutlook(figures)
    lives = past.spells.lives(clock)
    covered_hours = (lives.age_hours - lives.entry_hours).sum()
    if (
        lives.failures < past.min_failures
        or covered_hours < _LEAST_COVERED_SHARE * past.observed_hours
    ):
        return PastOutlook(figures)
    every = past.renew_every_hours
    if every is None and clock in ("both", "preventive"):
        every = usual_interval_hours(past.spells.age_hours[clock][past.ended_by_plan])
    frailty = np.ones(units)
    if fit.frailties is not None:
        frailty[: fit.frailties.size] = fit.frailties
    renews, is_habit = clock in RENEWED_BY_REPAIR, past.renew_every_hours is None
    upkeep = Upkeep(fit.life, renews, fit.rework_share, every or np.inf, is_habit, fit.unseen_hours)
    # Date by date, since an outlook's lattice is laid out for all the units that it is given.
    for found, (hours_ahead, *ages) in zip(figures, past.states, strict=True):
        ahead = outlook(upkeep, ages[CLOCKS.index(clock)], hours_ahead, frailty)
        found[:] = ahead.failures, ahead.chance, ahead.failures_variance
    return PastOutlook(figures, fit.p_value)
