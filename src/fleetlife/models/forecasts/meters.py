"""What the meters had shown by a date."""

from itertools import pairwise

import numpy as np

from fleetlife.models.arrays import BoolArray, FloatArray, IntArray
from fleetlife.models.forecasts.log import YEAR_HOURS, Assets, Readings, share, tally

# A few days of readings are no guide to years, and one long trip is no slip.
_WEEK_HOURS = 168
_LEAP = 10
# A fleet can have millions, and the work on each takes dozens of numbers.
_READINGS_AT_ONCE = 20_000


def without_slips(read: Readings, family: IntArray) -> tuple[Readings, FloatArray]:
    """The readings as a steady count of use, and for each asset its family's use an hour.

    A step is not use if it is a drop, next to a drop, or a leap that is first, last or on a meter
    that also drops. There the asset is taken to have run at its mean rate.
    """

    def of_family(part: FloatArray, whole: FloatArray) -> FloatArray:
        return share(tally(family, part, 0), tally(family, whole, 0))[family]

    blocks = [_Steps(read, rows) for rows in _whole_assets(read.asset)]
    log_rates, rises, use, use_hours = np.zeros((4, family.size))
    for steps in blocks:
        rising = steps.is_step & (steps.rise > 0)
        log_rate = np.log(np.where(rising, share(steps.rise, steps.hours), 1))
        log_rates[steps.assets], rises[steps.assets] = steps.sums(log_rate), steps.sums(rising)
    usual = np.exp(of_family(log_rates, rises))

    soundness = [steps.are_sound(usual) for steps in blocks]
    for steps, sound in zip(blocks, soundness, strict=True):
        use[steps.assets] = steps.sums(steps.rise * sound)
        use_hours[steps.assets] = steps.sums(steps.hours * sound)
    family_rate = of_family(use, use_hours)
    rate = np.where(use_hours >= _WEEK_HOURS, share(use, use_hours), family_rate)

    steady = np.empty(read.at.size)
    for steps, sound in zip(blocks, soundness, strict=True):
        steady[steps.rows] = np.where(sound, steps.rise, rate[steps.asset] * steps.hours).cumsum()
    return Readings(read.asset, read.at, steady), family_rate


def _whole_assets(asset: IntArray) -> list[slice]:
    starts = np.unique(asset.searchsorted(asset[::_READINGS_AT_ONCE]))
    return [slice(*ends) for ends in pairwise([*starts.tolist(), asset.size])]


class _Steps:
    """For some whole assets: the step to each reading. That to an asset's first has no length."""

    def __init__(self, read: Readings, rows: slice) -> None:
        self.rows, self.asset = rows, read.asset[rows]
        self.is_step = np.diff(self.asset, prepend=-1) == 0
        self.hours = np.diff(read.at[rows], prepend=0) * self.is_step
        self.rise = np.diff(read.use[rows], prepend=0) * self.is_step
        self._firsts = np.flatnonzero(~self.is_step)
        self.assets = self.asset[self._firsts]

    def sums(self, amounts: FloatArray | BoolArray) -> FloatArray:
        """For each of `assets`."""
        return np.asarray(np.add.reduceat(amounts, self._firsts, dtype=float))

    def are_sound(self, usual_per_hour: FloatArray) -> BoolArray:
        def next_to(marked: BoolArray, at_the_end: bool) -> BoolArray:
            return np.append(False, marked[:-1]) | np.append(marked[1:], at_the_end)

        drops = self.rise < 0
        ever_drops = np.repeat(self.sums(drops) > 0, np.diff(self._firsts, append=drops.size))
        leaps = self.rise > _LEAP * usual_per_hour[self.asset] * (self.hours + _WEEK_HOURS)
        leaps &= next_to(~self.is_step, True) | ever_drops
        return np.asarray(self.is_step & ~(leaps | drops | next_to(drops, False)))


class Meters:
    def __init__(self, assets: Assets, readings: Readings) -> None:
        self._assets = assets
        self._asset, self._at, self._use_hours = readings.asset, readings.at, readings.use
        counts = np.bincount(self._asset, minlength=assets.duty.size)
        self._is_read, self._last = counts > 0, counts.cumsum() - 1
        self._first = self._last + 1 - counts
        self.pace = self._recent_pace()

    def _recent_pace(self) -> FloatArray:
        """Each asset's operating hours a calendar hour, over its last year of readings."""
        pace, read = self._assets.duty.copy(), np.flatnonzero(self._is_read)
        until = self._at[self._last[read]]
        since = np.maximum(until - YEAR_HOURS, self._at[self._first[read]])
        rate = share(self._use_hours[self._last[read]] - self._read_off(read, since), until - since)
        pace[read] = np.where(until - since >= _WEEK_HOURS, rate, pace[read])
        return pace

    def _read_off(self, asset: IntArray, at: FloatArray) -> FloatArray:
        """Between two readings. With the assets end to end on one axis, one call serves all."""
        if not asset.size:
            return at
        stride = np.ceil(np.ptp(self._at)) + 1
        axis = self._asset * stride + self._at
        return np.asarray(np.interp(asset * stride + at, axis, self._use_hours))

    def clock_hours(self, asset: IntArray, at: FloatArray) -> FloatArray:
        """Beyond its readings, an asset's operating clock runs at its pace."""
        hours, read = self.pace[asset] * at, np.flatnonzero(self._is_read[asset])
        asset, at = asset[read], at[read]
        nearest = at.clip(self._at[self._first[asset]], self._at[self._last[asset]])
        hours[read] = self._read_off(asset, nearest) + self.pace[asset] * (at - nearest)
        return hours

    def use_above(self, now: FloatArray, memory_hours: FloatArray) -> FloatArray:
        """For each memory and asset: the faded use between readings, less that at a steady pace."""
        above = np.zeros((memory_hours.size, self.pace.size))
        for rows in _whole_assets(self._asset):
            owner, at, use_hours = self._asset[rows], self._at[rows], self._use_hours[rows]
            piece = np.flatnonzero(owner[1:] == owner[:-1])
            asset, since, until = owner[piece], at[piece], at[piece + 1]
            excess = share(np.diff(use_hours)[piece], until - since) - self.pace[asset]
            since = np.maximum(since, self._assets.observed_from[asset])
            until = np.minimum(until, self._assets.observed_until[asset])
            faded = excess * faded_hours(since, until, now[asset], memory_hours)
            firsts = np.flatnonzero(np.diff(asset, prepend=-1))
            above[:, asset[firsts]] = np.add.reduceat(faded, firsts, axis=1)
        return above


def faded_hours(
    since: FloatArray, until: FloatArray, now: FloatArray, memory_hours: FloatArray
) -> FloatArray:
    """∫ exp(−(now − t) / memory) dt over the part of each span before now. A row a memory."""
    until, memory = np.minimum(until, now), memory_hours[:, None]
    length = np.maximum(until - since, 0)
    return memory * np.exp((until - now) / memory) * -np.expm1(-length / memory)
