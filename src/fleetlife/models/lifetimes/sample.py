"""A sample of lives, with right censoring, late entry, interval censoring and counts."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from fleetlife.models.arguments import require, require_not_negative, require_positive
from fleetlife.models.arrays import BoolArray, FloatArray, IntArray

NO_ASSET = -1
# Its multiples, less their whole parts, fill the unit interval evenly however many are taken.
_GOLDEN_RATIO = (1 + np.sqrt(5)) / 2


@dataclass(frozen=True, eq=False)
class Lives:
    """Each life was watched from `entry_hours`, and was sound until `age_hours`.

    It then failed at once, failed by `failed_by_hours` (NaN if not given), or is censored.
    `asset` numbers the assets from 0, and `after_repair` marks the lives that a repair began.
    `since_hours` is when the watch on a life began, on its asset's clock; NaN if that is unknown.
    """

    age_hours: FloatArray
    failed: BoolArray
    entry_hours: FloatArray
    failed_by_hours: FloatArray
    count: FloatArray
    asset: IntArray
    after_repair: BoolArray
    since_hours: FloatArray

    @classmethod
    def of(
        cls,
        age_hours: ArrayLike,
        failed: ArrayLike = True,
        entry_hours: ArrayLike = 0.0,
        failed_by_hours: ArrayLike = np.nan,
        count: ArrayLike = 1,
        asset: ArrayLike = NO_ASSET,
        after_repair: ArrayLike = False,
        since_hours: ArrayLike = np.nan,
    ) -> Self:
        """From lists or arrays; a single value stands for every life."""
        require_not_negative(age_hours=age_hours, entry_hours=entry_hours)
        require(
            "true or false", lambda x: (x == 0) | (x == 1), failed=failed, after_repair=after_repair
        )
        require_positive(count=count)
        age, fails, entry, by, weight, number, repaired, since = _per_life(
            age_hours=age_hours,
            failed=failed,
            entry_hours=entry_hours,
            failed_by_hours=failed_by_hours,
            count=count,
            asset=asset,
            after_repair=after_repair,
            since_hours=since_hours,
        )
        if np.any(entry > age) or np.any(by < age):
            raise ValueError("Each life needs entry_hours <= age_hours <= failed_by_hours.")
        if np.any(np.fmax(age, by) == 0):
            raise ValueError("age_hours must be above 0, unless the life has failed_by_hours.")
        has_failed = (fails != 0) | ~np.isnan(by)
        by = np.where(by > age, by, np.nan)
        return cls(
            age, has_failed, entry, by, weight, number.astype(np.int64), repaired != 0, since
        )

    def __getitem__(self, which: BoolArray | IntArray) -> Self:
        return type(self)(*(getattr(self, name)[which] for name in self.__dataclass_fields__))

    @cached_property
    def in_interval(self) -> BoolArray:
        """Failures whose age is known only within bounds."""
        return ~np.isnan(self.failed_by_hours)

    @cached_property
    def exact(self) -> BoolArray:
        """Failures whose age is known."""
        return self.failed & ~self.in_interval

    @cached_property
    def failures(self) -> int:
        return round(float(self.count @ self.failed))

    @property
    def censored(self) -> int:
        return round(self.count[~self.failed].sum())

    @property
    def hours_at_risk(self) -> float:
        return float(self.count @ (self.age_hours - self.entry_hours))

    @cached_property
    def oldest_hours(self) -> float:
        return float(np.fmax(self.age_hours, self.failed_by_hours).max(initial=0))

    @cached_property
    def exits(self) -> tuple[FloatArray, IntArray, FloatArray]:
        """The rising ages at which the lives leave the watch, each with its life and its count.

        A late entry is an exit of negative count.
        """
        late = self.entry_hours.nonzero()[0]
        hours = np.concatenate([self.age_hours, self.entry_hours[late]])
        order, rows = hours.argsort(), np.concatenate([np.arange(self.count.size), late])
        counts = np.concatenate([self.count, -self.count[late]])
        return hours[order], rows[order], counts[order]

    @cached_property
    def failed_by_ages(self) -> FloatArray:
        """For each life that failed, the age by which it had."""
        return np.fmax(self.age_hours, self.failed_by_hours)[self.failed]

    @cached_property
    def failures_by_age(self) -> tuple[FloatArray, FloatArray]:
        """The distinct ages at failure, and the failures up to each."""
        ages = self.age_hours[self.failed]
        order = ages.argsort()
        ages, seen = ages[order], self.count[self.failed][order].cumsum()
        is_last = np.ones(ages.size, bool)
        is_last[:-1] = ages[1:] > ages[:-1]
        return ages[is_last], seen[is_last]

    @cached_property
    def assets(self) -> IntArray:
        """The numbers of those that have a life."""
        return np.unique(self.asset)

    @cached_property
    def can_compare_assets(self) -> bool:
        """Every life has its asset, and every failure its age."""
        return not (self.in_interval.any() or (self.asset == NO_ASSET).any())

    def after(self, hours: float | FloatArray) -> Self:
        """What was seen of the lives beyond an age, which may differ from life to life."""
        later = replace(self, entry_hours=np.maximum(self.entry_hours, hours))
        return later[(self.age_hours > hours) | (hours == 0)]

    def until(self, hours: float) -> Self:
        """What was seen of the lives up to an age."""
        failed = self.failed & (self.age_hours <= hours)
        earlier = replace(self, age_hours=np.minimum(self.age_hours, hours), failed=failed)
        return earlier[self.entry_hours < hours]

    def merged(self, within: float) -> Self:
        """Fewer lives for a search to work on: those of ages within this share become one."""
        if self.age_hours.size < 5 / within or self.in_interval.any():
            return self
        log_age = np.log(self.age_hours)
        cell = np.floor((log_age - log_age.min()) / within).astype(np.int64)
        entry = np.unique(self.entry_hours, return_inverse=True)[1]
        key = 2 * (entry * (cell.max() + 1) + cell) + self.failed
        _, first, place = np.unique(key, return_index=True, return_inverse=True)
        count = np.bincount(place, self.count).astype(float)
        age = np.exp(np.bincount(place, self.count * log_age) / count)
        return replace(self[first], age_hours=np.maximum(age, self.entry_hours[first]), count=count)

    @cached_property
    def rounding_hours(self) -> float:
        """The step of ages that are coarsely rounded, as bare dates make them; else 0."""
        ages = self.age_hours[self.exact]
        rising = np.sort(ages.astype(np.float32)).astype(float)
        gaps = rising[1:] - rising[:-1]
        gaps = gaps[gaps > 0]
        if not 3 <= gaps.size + 1 <= 0.8 * (self.count @ self.exact):
            return 0.0
        step = float(np.percentile(gaps, 25, method="lower"))
        on_steps = np.abs(ages / step - np.round(ages / step)) < 0.01
        return step if on_steps.mean() > 0.8 and rising[0] < 20 * step else 0.0

    def unrounded(self) -> Self:
        """With rounded failures spread over their step, and no time at risk in the first half step.

        A flexible life would otherwise fit the ties, and the lack of lives that round to nothing.
        """
        return self._unrounded if self.rounding_hours and not self.in_interval.any() else self

    @cached_property
    def _unrounded(self) -> Self:
        """One object, so that the selection, the tests and the plot share what is cached on it."""
        step = self.rounding_hours
        pieces = np.where(self.failed, np.clip(self.count, 1, 16), 1).astype(np.int64)
        lives = replace(self, count=self.count / pieces)[np.repeat(np.arange(pieces.size), pieces)]
        return lives.spread(step).after(step / 2)

    def spread(self, step_hours: float) -> Self:
        """With the failures moved evenly, by up to half the step either way."""
        shifts = (np.arange(self.count.size) * _GOLDEN_RATIO + 0.25) % 1 - 0.5
        ages = np.maximum(self.age_hours + step_hours * shifts * self.failed, self.entry_hours)
        return replace(self, age_hours=ages)


def _per_life(**columns: ArrayLike) -> tuple[FloatArray, ...]:
    arrays = {name: np.atleast_1d(np.asarray(column, float)) for name, column in columns.items()}
    sizes = {name: array.size for name, array in arrays.items() if array.size != 1}
    if len(set(sizes.values())) > 1:
        raise ValueError(f"These must have one value for each life, but their sizes are {sizes}.")
    return np.broadcast_arrays(*arrays.values())
