"""The stock that covers a group's total, allowing for how far its past totals were off."""

import numpy as np
from scipy import special

from fleetlife.models.arrays import FloatArray
from fleetlife.models.forecasts.log import Outcome

# A swing is the standard deviation of a factor on the rates of all of a group's units at once.
_SWINGS = np.array([0.01, 0.03, 0.06, 0.1, 0.14, 0.2, 0.3, 0.45, 0.7, 1.1])
_PRIOR = np.array([0.02, 0.16, 0.23, 0.19, 0.15, 0.12, 0.075, 0.035, 0.015, 0.005])
# The prior has the say of this many groups, beside those of the fleet.
_PRIOR_GROUPS = 3
_RETENTION = 0.97


class Swings:
    """For one method and each group, a posterior over the swing, from forecasts made blind.

    A group with little past takes after the rest of the fleet, and a fleet with none after the
    prior. So the stock starts wide, and narrows as the method earns it.
    """

    def __init__(self, groups: int) -> None:
        self._log_likelihood = np.zeros((groups, _SWINGS.size))
        self._tried = np.zeros(groups, dtype=bool)
        self._failures = np.zeros(groups)

    def variance(self, failures: FloatArray) -> FloatArray:
        """The mean square of each group's swing, at a date by which it has had so many failures."""
        # Errors made from a much smaller log say little of those to come.
        growth = (failures + 1) / (self._failures + 1)
        self._log_likelihood *= np.minimum(_RETENTION, growth**-2)[:, None]
        self._failures = failures
        own = special.softmax(self._log_likelihood, axis=1)
        prior = np.broadcast_to(_PRIOR, own.shape)
        for _ in range(3):
            posterior = _normalised(own * prior) * self._tried[:, None]
            prior = _PRIOR_GROUPS * _PRIOR + posterior.sum(axis=0) - posterior
        return np.asarray(_normalised(own * prior) @ _SWINGS**2)

    def learn(self, total: FloatArray, outcome: Outcome) -> None:
        """From what followed the totals that were forecast at the last date."""
        rows = np.flatnonzero(outcome.covered & (total > 0))
        size = 1 / (_SWINGS**2 + 1 / np.maximum(self._failures[rows, None], 1))
        mean, count = total[rows, None], outcome.total[rows, None]
        self._log_likelihood[rows] += (
            special.gammaln(count + size)
            - special.gammaln(size)
            - size * np.log1p(mean / size)
            - count * np.log(size + mean)
        )
        self._tried[rows] = True


def _normalised(weights: FloatArray) -> FloatArray:
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def count_quantile(mean: FloatArray, variance: FloatArray, confidence: float) -> FloatArray:
    """Of a count with these moments: negative binomial, or binomial if steadier than Poisson."""
    quantile = np.where(np.isfinite(mean + variance), 0.0, np.nan)
    rows = (mean > 1e-9) & (quantile == 0)
    mean, variance = mean[rows], variance[rows]
    # Cantelli's inequality brackets it. scipy.stats would be slower, and slow to import.
    spread, odds = np.sqrt(np.maximum(variance, mean) + 1), np.sqrt(confidence / (1 - confidence))
    short, enough = np.maximum(np.floor(mean - spread / odds), -1), np.ceil(mean + spread * odds)
    for _ in range(int((enough - short).max(initial=0)).bit_length()):
        middle = np.ceil((short + enough) / 2)
        covers = _chance_of_at_most(middle, mean, variance) >= confidence
        short, enough = np.where(covers, short, middle), np.where(covers, middle, enough)
    quantile[rows] = enough
    return quantile


def _chance_of_at_most(count: FloatArray, mean: FloatArray, variance: FloatArray) -> FloatArray:
    chance = np.minimum(mean / np.maximum(variance, mean), 1 - 1e-7)
    trials = np.ceil(mean / np.maximum(1 - variance / mean, 1e-6) - 1e-9)
    is_wide = variance >= mean
    size = np.where(is_wide, mean * chance / (1 - chance), trials - count)
    chance = np.where(is_wide, chance, np.maximum(1 - mean / np.maximum(trials, 1), 0))
    return np.where(size > 0, special.betainc(size, count + 1, chance), 1.0)
