"""How each method did at past dates, and which one serves."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from fleetlife.models.arrays import BoolArray, FloatArray, IntArray
from fleetlife.models.forecasts.log import Forecast, Outcome, Units, tally
from fleetlife.models.forecasts.stock import count_quantile

# Of two that do equally well, the first serves.
METHODS = ("life", "history", "constant")
LIFE, HISTORY, CONSTANT = range(len(METHODS))
RISK_BANDS = 5
# With less past than this, chance would decide between the methods.
FEWEST_DATES, FEWEST_FAILURES = 3, 20
# Keeps finite the deviance of a failure that was thought impossible.
_LEAST_EXPECTED = 1e-6


@dataclass(frozen=True)
class Candidates:
    """For each group. `history` and `constant` can serve where the log is known."""

    log_known: BoolArray
    life_known: BoolArray
    # At past dates.
    life_tried: BoolArray
    life_fits_poorly: BoolArray


@dataclass(init=False, eq=False)  # Only dataclasses are remembered between runs.
class TrackRecord:
    """By date and group. A group is `scored` where a run would have forecast it, and the log
    covers what followed."""

    def __init__(self, dates: FloatArray, groups: int) -> None:
        self.dates = dates
        self.scored = np.zeros((dates.size, groups), dtype=bool)
        self.has_life = np.zeros_like(self.scored)
        self.actual = np.zeros(self.scored.shape)
        # By method first. The Brier score and the Poisson deviance are summed over the units.
        self.expected, self.stock, self.brier, self.deviance = np.zeros(
            (4, len(METHODS), *self.scored.shape)
        )
        # The units in each band of risk, the sum of their chances, and how many of them failed.
        self.bands = np.zeros((3, *self.expected.shape, RISK_BANDS), dtype=np.float32)

    def add(
        self,
        units: Units,
        now: float,
        forecasts: Sequence[Forecast],
        rate_variance: FloatArray,
        confidence: float,
        outcome: Outcome,
        enough_failures: BoolArray,
    ) -> None:
        """Where there was no life, `life` is given the constant rate's forecast."""
        date, scored = np.searchsorted(self.dates, now), outcome.covered & enough_failures
        self.scored[date], self.actual[date] = scored, outcome.total * scored
        self.has_life[date] = scored & ~np.isnan(forecasts[LIFE].total)
        rows = np.flatnonzero(outcome.watched & scored[units.group])
        watched, actual = units.some(rows), outcome.failures[rows]
        group = watched.group
        for method, forecast in enumerate(forecasts):
            missing, fallback = np.isnan(forecast.total), forecasts[CONSTANT]
            total = np.where(missing, fallback.total, forecast.total) * scored
            variance = np.where(missing, fallback.variance, forecast.variance)
            variance = variance + rate_variance[method] * total**2
            self.expected[method, date] = total
            self.stock[method, date] = count_quantile(total, variance, confidence)

            chance = np.where(missing[group], fallback.chance[rows], forecast.chance[rows])
            mean = np.where(missing[group], fallback.expected[rows], forecast.expected[rows])
            deviance = special.kl_div(actual, np.maximum(mean, _LEAST_EXPECTED))
            self.brier[method, date] = watched.by_group((chance - (actual > 0)) ** 2)
            self.deviance[method, date] = watched.by_group(deviance)
            band = np.minimum(chance * RISK_BANDS, RISK_BANDS - 1).astype(np.int64)
            for sums, weights in zip(self.bands, (None, chance, actual > 0), strict=True):
                cells = tally(group * RISK_BANDS + band, weights, units.groups * RISK_BANDS)
                sums[method, date] = cells.reshape(-1, RISK_BANDS)

    def shown(self, dates: slice, life_tried: BoolArray) -> BoolArray:
        """By method, date and group. `life` has no scores where it was never known."""
        shown = np.zeros(self.expected.shape, dtype=bool)
        shown[:, dates] = self.scored[dates]
        shown[LIFE] &= life_tried & self.has_life[dates].any(axis=0)
        return shown

    def choose(self, candidates: Candidates) -> IntArray:
        """The method that serves each group at the last date, judged by the earlier ones.

        It is the one with the least deviance. A group with too little past follows the fleet, as
        does one whose life was not tried, on whether `life` serves. A life that fits its own log
        poorly gets no benefit of the doubt: it must have won by more than chance.
        """
        scored, deviance = self.scored[:-1], self.deviance[:, :-1].sum(axis=1)
        failures, tried = self.actual[:-1].sum(axis=0), candidates.life_tried

        def fleet_best(methods: list[int], groups: BoolArray) -> int:
            if failures[groups].sum() < FEWEST_FAILURES:
                return methods[0]
            return methods[int(deviance[methods][:, groups].sum(axis=1).argmin())]

        judged = (scored.sum(axis=0) >= FEWEST_DATES) & (failures >= FEWEST_FAILURES)
        rival = np.where(
            judged,
            HISTORY + deviance[HISTORY:].argmin(axis=0),
            fleet_best([HISTORY, CONSTANT], np.ones_like(judged)),
        )
        leads = np.choose(rival, self.deviance[:, :-1]) - self.deviance[LIFE, :-1]
        margin = candidates.life_fits_poorly * 2 * np.sqrt((leads**2).sum(axis=0))
        life_wins = np.where(
            judged & tried,
            leads.sum(axis=0) >= margin,
            fleet_best([LIFE, HISTORY, CONSTANT], tried) == LIFE,
        )
        return np.where(candidates.life_known & (life_wins | ~candidates.log_known), LIFE, rival)
