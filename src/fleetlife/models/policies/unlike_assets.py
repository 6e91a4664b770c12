"""One replacement age for a fleet whose assets fail at paces of their own."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from fleetlife.models.arrays import FloatArray
from fleetlife.models.lifetimes.weibull import Weibull
from fleetlife.models.policies.age_replacement import AgeReplacement
from fleetlife.models.policies.base import Rates

# So many terms, a power of two, sum the series to rounding up to this hazard.
_TERMS, _SERIES_UP_TO = np.arange(1.0, 33), 5.0
# For fewer ages the series takes longer to set up than it saves.
_MANY_AGES = 150


@dataclass(frozen=True)
class UnlikeAssets:
    """The mean of the assets' own rates. Each of `shares` has one of `factors` on its hazard.

    That is not the rate of their pooled life: a poor asset stays poor after its renewal.
    """

    model: AgeReplacement
    factors: FloatArray
    shares: FloatArray

    def rates(self, interval_hours: FloatArray) -> Rates:
        each, shape = self._each.rates(interval_hours), np.shape(interval_hours)
        count = len(self.shares)
        return Rates(
            *(
                (self.shares @ rate.reshape(count, -1)).reshape(shape)
                for rate in vars(each).values()
            )
        )

    @cached_property
    def _each(self) -> AgeReplacement:
        """Its axes are the factors, the model's variants and the intervals."""
        life = self.model.life.for_asset(self.factors[:, None, None])
        typical = self.model.life.for_asset(1)
        if isinstance(life, Weibull) and isinstance(typical, Weibull):
            life = _AtEachPace(life.shape, life.scale_hours, typical, self.factors)
        return replace(self.model, life=life)


@dataclass(frozen=True)
class _AtEachPace(Weibull):
    """`typical` with each of `factors` on its hazard, which can share the work of a cycle.

    ∫₀ᵗ R = t·R·(1 + Σ Hⁿ / ((1/shape + 1) ⋯ (1/shape + n))), and the powers of H differ only by
    those of the factor. That is several times as quick as the incomplete gamma function.
    """

    typical: Weibull
    factors: FloatArray

    def cycle(self, age_hours: ArrayLike) -> tuple[FloatArray, FloatArray, FloatArray]:
        age = np.asarray(age_hours, dtype=float)
        if age.size < _MANY_AGES:
            return super().cycle(age)
        with np.errstate(over="ignore", invalid="ignore"):
            typical_hazard = np.atleast_2d(self.typical.cumulative_hazard(age))
            hazard = self.factors[:, None, None] * typical_hazard
            survived, series = np.exp(-hazard), self._series(typical_hazard)
            mean_hours = age * survived * (1 + series)
        if (far := (hazard > _SERIES_UP_TO) | ~np.isfinite(series)).any():
            every = np.broadcast_arrays(self.shape, self.scale_hours, age)
            shape, scale_hours, far_age = (cast(Any, each[far]) for each in every)
            mean_hours[far] = Weibull(shape, scale_hours).restricted_mean_hours(far_age)
        return survived, -np.expm1(-hazard), mean_hours

    def _series(self, typical_hazard: FloatArray) -> FloatArray:
        powers = typical_hazard[None]
        while len(powers) < _TERMS.size:
            powers = np.concatenate([powers, powers * powers[-1]])
        divisors = np.cumprod(1 / self.shape + _TERMS, axis=-1).reshape(-1, 1, _TERMS.size)
        # For each variant, (factors × terms) @ (terms × ages).
        sums = self.factors[:, None] ** _TERMS / divisors @ powers.swapaxes(0, 1)
        return np.asarray(sums.swapaxes(0, 1))
