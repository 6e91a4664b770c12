"""What happens, on average, between two renewals of an inspected component with one defect.

Let w be the wait from the defect to the next inspection. The delay is exponential, so a defect
that lasts until then starts afresh, and the misses that follow form a geometric series. The
thesis's double sums therefore need only two averages over w.
"""

import math
from dataclasses import dataclass

import numpy as np

from fleetlife.models.arguments import require, require_positive
from fleetlife.models.arrays import FloatArray
from fleetlife.models.delay_time.arrivals import (
    LONGEST_DELAYS,
    average_over_arrivals,
    bounded_hazard,
    gauss_legendre,
)
from fleetlife.models.lifetimes.weibull import Weibull
from fleetlife.models.policies.base import Action, require_type

_NEGLIGIBLE_HAZARD = 36.0  # exp(−36) is lost in rounding beside 1
_SPANS_IN_MEMORY = 50_000
_TAIL_NODES, _TAIL_WEIGHTS = gauss_legendre(16)


@dataclass(frozen=True)
class RenewalCycle:
    """Expected amounts in one cycle, for each interval."""

    failures: FloatArray
    working_hours: FloatArray
    inspections_while_working: FloatArray
    hours_from_failure_to_inspection: FloatArray


@dataclass(frozen=True)
class InspectedComponent:
    """What the models of an evident failure and of a hidden one have in common."""

    defect: Weibull
    mean_delay_hours: float
    miss: float
    inspection: Action
    preventive: Action
    corrective: Action

    def __post_init__(self) -> None:
        require_type(Weibull, defect=self.defect)
        require_positive(mean_delay_hours=self.mean_delay_hours)
        require("from 0 to below 1", lambda miss: (miss >= 0) & (miss < 1), miss=self.miss)
        require_type(Action, inspection=self.inspection)
        require_type(Action, preventive=self.preventive, corrective=self.corrective)

    def _cycle(self, interval_hours: FloatArray) -> RenewalCycle:
        hours = np.asarray(interval_hours, dtype=float)
        return renewal_cycle(self.defect, self.mean_delay_hours, self.miss, hours)

    def _totals(self, inspections: FloatArray, failures: FloatArray) -> list[FloatArray]:
        """The cost, the hours down and the crew of a cycle's actions."""
        actions = (
            vars(each).values() for each in (self.inspection, self.preventive, self.corrective)
        )
        return [
            inspections * look + (1 - failures) * renewal + failures * repair
            for look, renewal, repair in zip(*actions, strict=True)
        ]


def renewal_cycle(
    defect: Weibull, mean_delay_hours: float, miss: float, interval_hours: FloatArray
) -> RenewalCycle:
    """The cycle for each interval. With an infinite one, every cycle ends in a failure."""
    if not np.all(interval_hours > 0):
        raise ValueError(f"interval_hours must be positive, not {interval_hours.min():g}.")
    inspected = np.isfinite(interval_hours)
    interval = np.where(inspected, interval_hours, defect.scale_hours)
    fails_first, failed_hours_first = _first_wait(defect, mean_delay_hours, interval)
    fails_later, failed_hours_later = _during_wait(interval, mean_delay_hours)

    wait_hours = failed_hours_first + mean_delay_hours * fails_first
    while_sound = np.maximum((defect.mean_hours + wait_hours) / interval - 1, 0)
    while_defective = (1 - fails_first) / (1 - miss + miss * fails_later)
    misses = miss * while_defective
    failures = np.where(inspected, fails_first + misses * fails_later, 1)
    return RenewalCycle(
        failures=failures,
        # A defect fails at the rate 1 / mean delay for as long as it is present.
        working_hours=defect.mean_hours + mean_delay_hours * failures,
        inspections_while_working=np.where(inspected, while_sound + while_defective, 0),
        hours_from_failure_to_inspection=np.where(
            inspected, failed_hours_first + misses * failed_hours_later, np.inf
        ),
    )


def _during_wait(wait_hours: FloatArray, mean_delay_hours: float) -> tuple[FloatArray, FloatArray]:
    """The chance that a defect fails within a wait, and the expected hours that it lies failed."""
    delays = wait_hours / mean_delay_hours
    fails = -np.expm1(-delays)
    failed_share = np.where(delays < 1e-5, delays / 2, 1 - fails / np.maximum(delays, 1e-5))
    return fails, wait_hours * failed_share


def _first_wait(defect: Weibull, mean_delay_hours: float, interval_hours: FloatArray) -> FloatArray:
    """`_during_wait`, averaged over the wait from the defect to the next inspection."""
    # After this many spans the defect's density is either spent or smooth across one span.
    spans = math.ceil(np.clip(8 * defect.shape, 20, 4000))
    # Variants that differ only in their prices ask for the same intervals.
    intervals, places = np.unique(interval_hours.ravel(), return_inverse=True)
    averages = np.empty((2, intervals.size))
    step = _SPANS_IN_MEMORY // spans
    for first in range(0, intervals.size, step):
        batch = slice(first, first + step)
        averages[:, batch] = _early_defects(
            defect, mean_delay_hours, intervals[batch], spans
        ) + _late_defects(defect, mean_delay_hours, intervals[batch], spans)
    return averages[:, places].reshape(2, *interval_hours.shape)


def _early_defects(
    defect: Weibull, mean_delay_hours: float, interval_hours: FloatArray, spans: int
) -> FloatArray:
    """The part of the averages from defects in the first spans, integrated one by one."""
    starts = interval_hours[:, None] * np.arange(spans)
    owner, span = np.nonzero(defect.cumulative_hazard(starts) < _NEGLIGIBLE_HAZARD)
    log_chance, averages = average_over_arrivals(
        defect,
        mean_delay_hours,
        starts[owner, span],
        interval_hours[owner] * (span + 1),
        lambda _spans, _hazard, wait_hours: _during_wait(wait_hours, mean_delay_hours),
    )
    return np.array([np.bincount(owner, part) for part in np.exp(log_chance) * averages])


def _late_defects(
    defect: Weibull, mean_delay_hours: float, interval_hours: FloatArray, spans: int
) -> FloatArray:
    """The part from all later spans, whose densities are summed by Euler and Maclaurin's formula.

    With R and f taken where these spans begin, the wait as a share x of the interval T has the
    density R + T·f·(x − ½) − T²·f′·(x² − x + ⅙) / 2.
    """
    interval = interval_hours[:, None]
    cut = np.minimum(LONGEST_DELAYS * mean_delay_hours / interval, 1)
    shares = np.hstack([cut * _TAIL_NODES, cut + (1 - cut) * _TAIL_NODES])
    weights = np.hstack([cut * _TAIL_WEIGHTS, (1 - cut) * _TAIL_WEIGHTS])
    hazard = bounded_hazard(defect, spans * interval)
    slope = defect.shape * hazard / spans
    bend = slope * ((defect.shape - 1) / spans - slope)
    density = np.exp(-hazard) * (
        1 + slope * (shares - 1 / 2) - bend * (shares**2 - shares + 1 / 6) / 2
    )
    return np.sum(weights * density * _during_wait(shares * interval, mean_delay_hours), axis=-1)
