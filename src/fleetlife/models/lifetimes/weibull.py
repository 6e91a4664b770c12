"""The Weibull life. A shape of 1 is the exponential."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fleetlife.models.arguments import require_positive
from fleetlife.models.arrays import FloatArray
from fleetlife.models.lifetimes.base import Lifetime

# From this hazard on, e^H overflows soon and the asymptotic series is exact to rounding.
_LARGE_HAZARD = 600.0
# Up to this hazard, a difference of two ages loses at most two digits more than at a hazard of 1.
_OLD_HAZARD = 100.0


@dataclass(frozen=True)
class Weibull(Lifetime):
    """R(t) = exp(−(t / scale)^shape). Above a shape of 1 it wears out.

    Weibull, "A Statistical Distribution Function of Wide Applicability".

    >>> life = Weibull(shape=2, scale_hours=1000)
    >>> print(f"mean {life.mean_hours:.0f} h, B10 {life.age_at(0.1):.0f} h")
    mean 886 h, B10 325 h
    """

    distribution = "weibull"

    shape: float
    scale_hours: float

    def __post_init__(self) -> None:
        require_positive(shape=self.shape, scale_hours=self.scale_hours)

    @property
    def cv(self) -> float:
        log_ratio = special.gammaln(1 + 2 / self.shape) - 2 * special.gammaln(1 + 1 / self.shape)
        return float(np.sqrt(np.expm1(np.clip(log_ratio, 1e-18, 700))))

    @property
    def wears_out(self) -> bool:
        return self.shape > 1

    @property
    def memoryless(self) -> bool:
        return bool(np.all(self.shape == 1))

    @np.errstate(over="ignore")
    def cumulative_hazard(self, age_hours: ArrayLike) -> FloatArray:
        return (np.asarray(age_hours, dtype=float) / self.scale_hours) ** self.shape

    def log_hazard_rate(self, age_hours: ArrayLike) -> FloatArray:
        log_age = np.log(age_hours) - np.log(self.scale_hours)
        return np.log(self.shape / self.scale_hours) + (self.shape - 1) * log_age

    def age_at_hazard(self, hazard: ArrayLike) -> FloatArray:
        return self.scale_hours * np.asarray(hazard, dtype=float) ** (1 / self.shape)

    def partial_mean_hours(self, age_hours: ArrayLike) -> FloatArray:
        return self._partial_mean_hours(age_hours, self.cumulative_hazard(age_hours))

    def _partial_mean_hours(self, age_hours: ArrayLike, hazard: FloatArray) -> FloatArray:
        order = 1 + 1 / self.shape
        return self.scale_hours * special.gamma(order) * special.gammainc(order, hazard)

    def mean_residual_hours(self, age_hours: ArrayLike) -> FloatArray:
        """scale / shape × e^H × Γ(1 / shape, H), where H is the cumulative hazard at the age."""
        age, mean = np.asarray(age_hours, dtype=float), self.partial_mean_hours(np.inf)
        hazard, order = self.cumulative_hazard(age), 1 / self.shape
        moderate = np.minimum(hazard, _LARGE_HAZARD)
        left = mean * (np.exp(moderate) * special.gammaincc(order, moderate))
        if (is_large := hazard >= _LARGE_HAZARD).any():
            large, series = np.maximum(hazard, _LARGE_HAZARD), np.ones_like(hazard)
            for term in range(12, 0, -1):
                series = 1 + series * (order - term) / large
            left = np.where(is_large, age * order / large * series, left)
        return np.where(hazard < 1e-15, mean - age, left)

    # These two avoid differences, which lose every digit at a great age.
    def hazard_within(self, age_hours: ArrayLike, hours: ArrayLike) -> FloatArray:
        with np.errstate(divide="ignore"):
            share_ahead = -np.expm1(-self.shape * np.log1p(np.divide(hours, age_hours)))
        return self.cumulative_hazard(np.add(age_hours, hours)) * share_ahead

    def hours_until(self, age_hours: ArrayLike, hazard: ArrayLike) -> FloatArray:
        age, spent = np.asarray(age_hours, dtype=float), self.cumulative_hazard(age_hours)
        young = self.age_at_hazard(np.minimum(spent, _OLD_HAZARD) + hazard) - age
        if (is_young := spent < _OLD_HAZARD).all():
            return np.asarray(young)
        old = age * np.expm1(np.log1p(hazard / np.maximum(spent, _OLD_HAZARD)) / self.shape)
        return np.where(is_young, young, old)
