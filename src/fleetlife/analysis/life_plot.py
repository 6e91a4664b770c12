"""The points and lines of a group's probability plot. Every height is a cumulative hazard."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fleetlife.models.arrays import FloatArray, IntArray, log_steps
from fleetlife.models.lifetimes.fitting import LifetimeFit
from fleetlife.models.lifetimes.goodness import RiskTable, at_risk, expected_failures
from fleetlife.models.lifetimes.sample import Lives
from fleetlife.models.lifetimes.selection import PLAIN, Selection

Columns = dict[str, NDArray[Any]]

MAX_POINTS = 100
_ON_A_LINE, _ON_A_CURVE = 15, 60


def plot_life(
    lives: Lives, selection: Selection, confidence: float, *, patched: bool
) -> tuple[list[Columns], list[Columns]]:
    """The failures, and a line each for the plain Weibull and the selected life.

    Interval-censored lives give no points. `patched` lives go on after a failure.
    """
    if not (selected := selection.selected):
        return [], []
    plain = selection.fits.get("weibull", selected)
    main = plain if selected.distribution in PLAIN else selected
    points, ends = [], main.life.age_at([0.02, 0.97])
    if not lives.in_interval.any():
        table = RiskTable.of(lives)
        life = main.life.for_asset(1)
        hazard = table.mean_failures(life) if patched else table.plotted_hazard(life)
        places = thinned(hazard)
        points = [{"age_hours": table.age_hours[places], "hazard": hazard[places]}]
        ends = table.age_hours[[0, -1]] if len(hazard) > 1 else ends
    ages = log_steps(ends[0] / 1.3, ends[1] * 1.3, _ON_A_LINE if main is plain else _ON_A_CURVE)
    lines = [_line(main, lives, ages, confidence)]
    for fit in (plain, selected):
        if fit is not main:
            lines.append(_columns(fit, ages[[0, -1]], fit.life.cumulative_hazard(ages[[0, -1]])))
    return points, lines


def thinned(hazard: FloatArray) -> IntArray:
    """The places to plot: half evenly by rank, half evenly up the axis, which keeps both tails."""
    if hazard.size <= MAX_POINTS:
        return np.arange(hazard.size)
    by_rank = np.linspace(0, hazard.size - 1, MAX_POINTS // 2).astype(int)
    heights = log_steps(hazard[0], hazard[-1], MAX_POINTS // 2 + 1)[:-1]
    return np.union1d(by_rank, np.searchsorted(hazard[:-1], heights))


def _line(fit: LifetimeFit, lives: Lives, ages: FloatArray, confidence: float) -> Columns:
    if fit.rework or fit.frailties is not None:
        ages = np.minimum(ages, lives.oldest_hours)
        return _columns(fit, ages, _pooled_hazard(fit, lives, ages))
    outline = {name: values[:, None] for name, values in fit.outline(confidence).items()}
    band = replace(fit.life, **outline).cumulative_hazard(ages)
    return _columns(fit, ages, fit.life.cumulative_hazard(ages), band.min(axis=0), band.max(axis=0))


def _pooled_hazard(fit: LifetimeFit, lives: Lives, ages: FloatArray) -> FloatArray:
    """Where lives differ, the points follow the mean hazard of those at risk at each age."""
    seen, life = lives.unrounded(), fit.life.for_asset(1)
    knots = np.unique(np.concatenate([seen.age_hours, seen.entry_hours, ages]))
    expected = expected_failures(fit.lives, life, knots, fit.factors(fit.lives))[0]
    if fit.rework:
        expected += expected_failures(fit.rework.lives, fit.rework.early, knots)[0]
    each = np.diff(expected, prepend=0) / np.maximum(at_risk(seen, knots), 1)
    unseen = life.cumulative_hazard(np.minimum(ages, lives.entry_hours.min()))
    return unseen + np.interp(ages, knots, np.cumsum(each))


def _columns(
    fit: LifetimeFit,
    ages: FloatArray,
    hazard: FloatArray,
    low: FloatArray | float = np.nan,
    high: FloatArray | float = np.nan,
) -> Columns:
    return {
        "distribution": np.full(ages.size, fit.distribution, object),
        "age_hours": ages,
        "hazard": hazard,
        "hazard_low": np.broadcast_to(low, ages.shape),
        "hazard_high": np.broadcast_to(high, ages.shape),
    }
