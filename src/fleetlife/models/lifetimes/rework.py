"""Repairs that fail again at once.

Within a short stretch after a repair, failures get a Weibull hazard of their own. The life proper
is fitted to what is seen outside that stretch.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from fleetlife.models.arrays import FloatArray
from fleetlife.models.lifetimes.goodness import RiskTable
from fleetlife.models.lifetimes.likelihood import Likelihood, NoMaximumError
from fleetlife.models.lifetimes.sample import Lives
from fleetlife.models.lifetimes.weibull import Weibull

_SHARE_OF_MTBF = 0.05
# Where planned renewals keep lives far below the MTBF, the stretch would swallow them.
_SHARE_OF_OLDEST = 0.1
# The rate within the stretch over that in the two stretches after it. A Weibull of shape ½ has 2.7.
_FAR_MORE = 3.0
_CHANCE = 0.01
# A few failures at one age would otherwise make a spike of any height.
_STEEPEST = 3.0


@dataclass(frozen=True)
class Rework:
    hours: float
    # The lives that a repair began, cut off at the end of the stretch, and their hazard within it.
    lives: Lives
    early: Weibull
    log_likelihood: float

    def outside(self, lives: Lives) -> Lives:
        return lives.after(np.where(lives.after_repair, self.hours, 0.0))

    def share_beyond(self, own_hazard: float | FloatArray) -> float:
        """The share of repairs that fail within the stretch, less what the life itself explains."""
        lasted = RiskTable.of(self.lives).kaplan_meier()[-1]
        # Some must last, or a breakdown would take repairs without end.
        lasted = max(lasted, 0.5 / self.lives.count.sum())
        return float(max(1 - lasted * np.exp(np.mean(own_hazard)), 0))


def stretch_hours(lives: Lives) -> float:
    mtbf_hours = lives.hours_at_risk / lives.failures
    return min(_SHARE_OF_MTBF * mtbf_hours, _SHARE_OF_OLDEST * lives.oldest_hours)


def shows_rework(lives: Lives) -> bool:
    """Whether failures are far more frequent within the stretch than just after it."""
    hours, repaired = stretch_hours(lives), lives.after_repair & ~lives.in_interval
    edges = np.array([[0], [hours], [3 * hours]])
    age, entry, count = lives.age_hours, lives.entry_hours, lives.count * repaired
    ended = (lives.failed & (age <= edges) & (entry < edges)) @ count
    watched = np.maximum(np.minimum(age, edges) - entry, 0) @ count
    (within, after), (hours_within, hours_after) = np.diff([ended.round(), watched]).tolist()
    if not (within and hours_within and hours_after):
        return False
    by_chance = special.betainc(within, after + 1, hours_within / (hours_within + hours_after))
    return bool(by_chance < _CHANCE and within / hours_within > _FAR_MORE * after / hours_after)


def fit_rework(lives: Lives) -> Rework:
    hours = stretch_hours(lives)
    within = lives[lives.after_repair].until(hours)
    if not within.failures or within.in_interval.any():
        raise NoMaximumError("No life that a repair began is known to have failed soon after it.")
    likelihood = Likelihood(within)
    try:
        early = likelihood.best_with_shape(min(likelihood.best().shape, _STEEPEST))
    except NoMaximumError:
        early = likelihood.best_with_shape(1.0)
    return Rework(hours, within, early, likelihood.value(early))
