"""A failure rate that changed all at once, as the rival of a power law.

Where assets were installed together, their age is the date. A change in recording or in duty then
passes for ageing, and only its suddenness gives it away.
"""

from dataclasses import dataclass

import numpy as np

from fleetlife.models.ageing.histories import Histories
from fleetlife.models.ageing.power_law import PowerLawFit
from fleetlife.models.arrays import FloatArray

# In log-likelihood. The best of many places for a step gains a few by chance.
_LEAST_GAIN = 5.0
_FEWEST_FAILURES = 5
# Of the time observed. A shorter spell is a burst, which sets no trend.
_LEAST_SHARE = 0.1
_LEAST_RATIO = 2.0


@dataclass(frozen=True)
class RateStep:
    # The place, among the failures, of the first at the new rate.
    failure: int
    # The new rate over the old.
    ratio: float


def find_step(histories: Histories, fit: PowerLawFit) -> RateStep | None:
    """The likeliest step between two constant rates, if it fits far better than the power law."""
    order = np.argsort(histories.age_hours, kind="stable")
    order = order[histories.age_hours[order] > 0]
    ages, total_hours = (
        histories.age_hours[order],
        np.sum(histories.exit_hours - histories.entry_hours),
    )
    hours = _hours_past(histories.entry_hours, ages) - _hours_past(histories.exit_hours, ages)
    counts = np.array([np.arange(ages.size), np.arange(ages.size, 0, -1)])
    spans = np.array([hours, total_hours - hours])
    enough = (counts >= _FEWEST_FAILURES) & (spans >= _LEAST_SHARE * total_hours)
    if not (places := np.flatnonzero(enough.all(axis=0))).size:
        return None
    rates = counts[:, places] / spans[:, places]
    by_step = np.sum(counts[:, places] * np.log(rates), axis=0)
    # Both fits expect as many failures as there were, so only their rates at those differ.
    by_law = np.sum(np.log(fit.shape / ages) + fit.shape * np.log(ages / fit.scale_hours))
    best = by_step.argmax()
    ratio = float(rates[1, best] / rates[0, best])
    if by_step[best] - by_law < _LEAST_GAIN or 1 / _LEAST_RATIO < ratio < _LEAST_RATIO:
        return None
    return RateStep(int(order[places[best]]), ratio)


def _hours_past(mark_hours: FloatArray, age_hours: FloatArray) -> FloatArray:
    """For each age, the sum of how far it is past each mark."""
    marks = np.sort(mark_hours)
    passed = marks.searchsorted(age_hours)
    return np.asarray(passed * age_hours - np.append(0, marks.cumsum())[passed])
