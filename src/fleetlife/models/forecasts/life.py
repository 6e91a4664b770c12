"""The method `life`: what units of known ages will do, under today's planned renewals.

A unit runs in cycles, each ended by a failure or by its planned renewal. The first begins at its
age and the later ones as new: a delayed renewal-reward process, as in Cox, "Renewal Theory".
"""

from dataclasses import dataclass, fields, replace

import numpy as np
from scipy import fft

from fleetlife.models.arrays import FloatArray, IntArray
from fleetlife.models.lifetimes.base import Lifetime
from fleetlife.models.plans.renewal import NODE_WEIGHTS, WRAPPED, first_failure

_CELLS_PER_SPREAD = 8
_FEWEST_CELLS, _MOST_CELLS = 32, 2048
# Units whose frailties agree within this share one renewal function.
_FRAILTY_STEP = 0.05
# A unit that is this many intervals old is evidently not renewed with the others.
_LEFT_OUT_INTERVALS = 1.5


@dataclass(frozen=True)
class Upkeep:
    """A group's life, and what is done about it."""

    life: Lifetime
    # Otherwise a repair only patches, and leaves the age as it was.
    repair_renews: bool = True
    # The share of repairs that fail again at once.
    rework_share: float = 0.0
    renew_every_hours: float = np.inf
    # The plan is only a habit that the log shows, which some units may be left out of.
    plan_is_habit: bool = False
    # A failure this soon after a renewal is not counted: rounded ages cannot show it.
    unseen_hours: float = 0.0


@dataclass(frozen=True)
class Outlook:
    """For each unit, within its hours ahead. Its parts are its failures and planned renewals."""

    chance: FloatArray
    failures: FloatArray
    failures_variance: FloatArray
    planned: FloatArray
    parts_variance: FloatArray


def outlook(
    upkeep: Upkeep, age_hours: FloatArray, hours: FloatArray, frailty: FloatArray
) -> Outlook:
    """A unit that is past its planned renewal gets it at once, unless the habit has left it out."""
    left_out = upkeep.plan_is_habit & (age_hours > _LEFT_OUT_INTERVALS * upkeep.renew_every_hours)
    figures = np.zeros((len(fields(Outlook)), age_hours.size))
    for which, unplanned in ((~left_out, False), (left_out, True)):
        if (units := which & (hours > 0)).any():
            its = replace(upkeep, renew_every_hours=np.inf) if unplanned else upkeep
            figures[:, units] = _outlook(its, age_hours[units], hours[units], frailty[units])
    return Outlook(*figures)


def _outlook(
    upkeep: Upkeep, age_hours: FloatArray, hours: FloatArray, frailty: FloatArray
) -> tuple[FloatArray, ...]:
    """The fields of an `Outlook`."""
    life, every = upkeep.life.for_asset(frailty), upkeep.renew_every_hours
    first = np.minimum(np.maximum(every - age_hours, 0), hours)
    # The hours left after the first planned renewal, for a unit that gets there.
    after = hours - first
    # No hazard is defined over no time at the age of 0.
    first = np.maximum(first, 1e-100)
    hazard = life.hazard_within(age_hours, first)
    renewals = np.ceil(after / every - 1e-9).clip(0)
    if np.isfinite(every):
        whole, rest = np.divmod(after, every)
        hazard = hazard + whole * life.cumulative_hazard(every) + life.cumulative_hazard(rest)

    if not upkeep.repair_renews or (life.memoryless and np.isinf(every)):
        failures, variance, planned, parts_variance = hazard, hazard, renewals, hazard
    else:
        fails, left = first_failure(life, age_hours, first)
        cycles = _Cycles(upkeep, frailty, float(hours.max(initial=1e-9)))
        later = cycles.moments(np.column_stack([left + after[:, None], after]))
        ends = np.column_stack([fails[:, None] * NODE_WEIGHTS, (1 - fails) * (after > 0)])
        is_failure = np.append(np.ones_like(NODE_WEIGHTS), 0)
        failures, variance = _with_first(ends, is_failure, *later[0])
        planned, parts_variance = renewals, variance
        if np.isfinite(every):
            parts, parts_variance = _with_first(ends, np.ones_like(is_failure), *later[1])
            planned = np.maximum(parts - failures, 0)

    # Each failure brings a geometric number of repairs.
    repairs = 1 / (1 - upkeep.rework_share)
    scatter = failures * repairs * (repairs - 1)
    # Of failures and parts. Exact where the planned renewals are none or a fixed number.
    covariance = np.minimum(variance, parts_variance)
    parts_variance = parts_variance + (repairs - 1) * (2 * covariance + (repairs - 1) * variance)
    return (
        -np.expm1(-hazard),
        failures * repairs,
        variance * repairs**2 + scatter,
        planned,
        parts_variance + scatter,
    )


def _with_first(
    ends: FloatArray, counted: FloatArray, mean: FloatArray, pairs: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """A count's mean and variance, over the ways in which the first cycle may end."""
    total = (ends * (counted + mean)).sum(axis=1)
    square = (ends * (counted + 2 * counted * mean + mean + pairs)).sum(axis=1)
    return total, np.maximum(square - total**2, 0)


class _Cycles:
    """E[N] and E[N(N − 1)] of a new unit's failures by each time, and under a plan of its parts.

    With G a cycle's length and F the part of G that is counted, they are the sums of
    U = F / (1 − G) and of 2U², in Fourier transforms. A length is shared between the two nearest
    points of a lattice so that its mean is kept: the count is right however short the lives are.
    """

    def __init__(self, upkeep: Upkeep, frailty: FloatArray, longest_hours: float) -> None:
        steps = np.round(np.log(frailty) / _FRAILTY_STEP)
        levels = np.unique(steps)
        level = np.searchsorted(levels, steps)
        life = upkeep.life.for_asset(np.exp(levels * _FRAILTY_STEP)[:, None])
        every = upkeep.renew_every_hours
        spread_hours = min(np.min(life.age_at_hazard(1) - life.age_at_hazard(0.3)), every / 8)
        wanted = _CELLS_PER_SPREAD * longest_hours / max(spread_hours, 1e-12)
        cells = 2 ** int(np.ceil(np.log2(np.clip(wanted, _FEWEST_CELLS, _MOST_CELLS))))
        self._first_cell: IntArray = cells * level[:, None]
        self._step_hours = longest_hours / (cells - 1)

        hours = self._step_hours * np.arange(cells + 1)
        reached = np.minimum(hours, every)
        failed = life.failure_probability(reached)
        # The integrals of the two distribution functions, up to each point.
        failure_area = hours * failed - life.partial_mean_hours(reached)
        failure_area = np.broadcast_to(failure_area, (levels.size, hours.size))
        areas = [failure_area]
        if np.isfinite(every):
            areas.append(failure_area + (hours - reached) * (1 - failed))
        masses = np.diff(np.diff(areas) / self._step_hours, prepend=0)
        damping = WRAPPED ** (np.arange(cells) / (4 * cells))
        spectra = fft.rfft(masses * damping, 4 * cells)
        unseen = life.failure_probability(min(upkeep.unseen_hours, every))
        counted = (spectra - unseen) / (1 - spectra[-1])
        masses = fft.irfft(np.stack([counted, 2 * counted**2], axis=1))[..., :cells] / damping
        # A point's mass stands for the half cell on either side of it.
        self._tables = np.maximum(np.cumsum(masses, axis=-1) - masses / 2, 0)
        self._tables[..., 0] = 0

    def moments(self, hours: FloatArray) -> FloatArray:
        """By what is counted, moment, unit and time."""
        position = hours / self._step_hours
        below = np.minimum(position.astype(np.int64), self._tables.shape[-1] - 2)
        tables, cell = (
            self._tables.reshape(-1, 2, self._tables[0, 0].size),
            self._first_cell + below,
        )
        lower, upper = tables.take(cell, axis=2), tables.take(cell + 1, axis=2)
        return np.asarray(lower + (position - below) * (upper - lower))
