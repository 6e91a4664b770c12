"""Dated facts that need no hindsight, and from them the log as it stood at any date.

A run cleans its log with all that it knows: whether a silence ended, or whether a later reading
bore out an earlier one. A past forecast must not, so here it is judged anew at each date.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fleetlife.models.arrays import BoolArray, FloatArray, IntArray
from fleetlife.models.forecasts.log import Assets, Events, Log, Readings, Units, share
from fleetlife.models.forecasts.meters import without_slips
from fleetlife.models.forecasts.quiet import OrderDays


@dataclass(frozen=True)
class Register:
    """What the register and the settings say of each asset. Infinity stands for never."""

    family: IntArray
    registered: BoolArray
    # NaN where it is unknown.
    installed_at: FloatArray
    is_new_at_first: BoolArray
    known_from: FloatArray
    observed_from: FloatArray
    retired_at: FloatArray
    retire_after_hours: FloatArray
    log_until: FloatArray
    duty: FloatArray
    meter_counts_hours: BoolArray


@dataclass(frozen=True)
class Records:
    register: Register
    units: Units
    failures: Events
    orders: Events
    readings: Readings

    @cached_property
    def _order_days(self) -> OrderDays:
        in_window = self.orders.at >= self.register.observed_from[self.orders.owner]
        return OrderDays(self.register.family, self.orders[in_window])

    def log_at(self, now: float) -> Log:
        register, orders = self.register, self.orders.between(-np.inf, now)
        known, read = register.known_from < now, self._read_by(now)
        left_at = self._left_at(now, orders, read)
        observed_until = np.minimum(left_at, register.log_until)
        trusted_from, trusted_until = self._order_days.trusted_spans(
            register.observed_from, np.where(known, np.minimum(observed_until, now), -np.inf), now
        )
        readings, use_per_hour = self._on_the_clock(read)
        on_meter, in_hours = use_per_hour > 0, register.meter_counts_hours
        assets = Assets(
            np.maximum(register.observed_from, trusted_from),
            np.minimum(observed_until, trusted_until),
            np.minimum(register.log_until, trusted_until),
            register.installed_at,
            np.where(known, register.known_from, np.inf),
            in_service=known & (left_at > now),
            registered=register.registered,
            duty=np.where(on_meter, np.where(in_hours, use_per_hour, 1), register.duty),
        )
        return Log(now, assets, self.units, self.failures.between(-np.inf, now), orders, readings)

    def meter_per_hour(self, now: float) -> FloatArray:
        """For each asset: its family's mean use an hour by then, or 0 where no meter had moved."""
        return without_slips(self._read_by(now), self.register.family)[1]

    def _read_by(self, now: float) -> Readings:
        readings, taken = self.readings, self.readings.at < now
        return Readings(readings.asset[taken], readings.at[taken], readings.use[taken])

    def _on_the_clock(self, read: Readings) -> tuple[Readings, FloatArray]:
        """An hour of a meter that counts no hours is its family's mean use in an hour."""
        if not read.at.size:
            return read, np.zeros(self.register.duty.size)
        steady, use_per_hour = without_slips(read, self.register.family)
        moved = use_per_hour[read.asset] > 0
        per_hour = np.where(self.register.meter_counts_hours, 1, use_per_hour)
        hours = share(steady.use, per_hour[read.asset])
        if moved.all():  # Spares a copy of millions of readings.
            return Readings(read.asset, read.at, hours), use_per_hour
        return Readings(read.asset[moved], read.at[moved], hours[moved]), use_per_hour

    def _left_at(self, now: float, orders: Events, read: Readings) -> FloatArray:
        """By the register, or at the end of the last day before a silence of `retire_after`."""
        register = self.register
        left_at = np.where(register.retired_at <= now, register.retired_at, np.inf)
        if np.isinf(register.retire_after_hours).all():
            return left_at
        seen_at = np.full(left_at.size, np.nan)
        np.fmax.at(seen_at, orders.owner, orders.at)
        # A new asset's meter is taken to stand at 0, which is no sign of life.
        np.fmax.at(seen_at, read.asset[read.use > 0], read.at[read.use > 0])
        silent = np.minimum(now, register.log_until) - seen_at >= register.retire_after_hours
        return np.where(silent & np.isinf(left_at), 24 * (np.floor(seen_at / 24) + 1), left_at)
