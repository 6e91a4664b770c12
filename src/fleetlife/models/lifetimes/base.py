"""What policies, risk, spares and plots know of a life."""

from abc import abstractmethod
from dataclasses import Field, fields
from functools import cache
from typing import Any, ClassVar, Protocol

import numpy as np
from numpy.typing import ArrayLike

from fleetlife.models.arguments import require_share
from fleetlife.models.arrays import FloatArray

_GREATEST = np.finfo(float).max


class Lifetime(Protocol):
    """The distribution of the operating age at failure.

    A life is a frozen dataclass that inherits from this, and its fields are its parameters. Any of
    them may be an array that broadcasts against the ages, for many variants at once. All is in
    terms of the cumulative hazard H = −ln R, which stays finite where R underflows.
    """

    distribution: ClassVar[str]
    __dataclass_fields__: ClassVar[dict[str, Field[Any]]]

    @abstractmethod
    def cumulative_hazard(self, age_hours: ArrayLike) -> FloatArray: ...

    @abstractmethod
    def age_at_hazard(self, hazard: ArrayLike) -> FloatArray:
        """The inverse of the cumulative hazard."""

    @abstractmethod
    def partial_mean_hours(self, age_hours: ArrayLike) -> FloatArray:
        """∫ t dF from 0 to each age: what the lives that end by then add to the mean."""

    @abstractmethod
    def mean_residual_hours(self, age_hours: ArrayLike) -> FloatArray:
        """The mean time left to a unit that has reached each age."""

    @property
    @abstractmethod
    def cv(self) -> float:
        """The standard deviation / the mean."""

    @property
    @abstractmethod
    def wears_out(self) -> bool:
        """Whether the failure rate rises over some range of ages."""

    @property
    def memoryless(self) -> bool:
        """Whether the failure rate is constant, so that ages do not matter."""
        return False

    @classmethod
    def parameter_names(cls) -> list[str]:
        return list(_field_names(cls))

    @property
    def parameters(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _field_names(type(self))}

    @property
    def mean_hours(self) -> float:
        return float(self.partial_mean_hours(np.inf))

    def survival(self, age_hours: ArrayLike) -> FloatArray:
        """R: the chance of lasting to each age."""
        return np.exp(-self.cumulative_hazard(age_hours))

    def failure_probability(self, age_hours: ArrayLike) -> FloatArray:
        """F = 1 − R, exact where it is small."""
        return -np.expm1(-self.cumulative_hazard(age_hours))

    def age_at(self, share_failed: ArrayLike) -> FloatArray:
        """The age by which this share has failed: 0.1 gives B10."""
        require_share(share_failed=share_failed)
        return self.age_at_hazard(-np.log1p(-np.asarray(share_failed, dtype=float)))

    def restricted_mean_hours(self, age_hours: ArrayLike) -> FloatArray:
        """∫ R from 0 to each age: the mean time run by a unit renewed then at the latest."""
        return self.cycle(age_hours)[2]

    def cycle(self, age_hours: ArrayLike) -> tuple[FloatArray, FloatArray, FloatArray]:
        """R, F and ∫ R at each age, which share the work of the hazard."""
        age = np.asarray(age_hours, dtype=float)
        hazard = self.cumulative_hazard(age)
        survived = np.exp(-hazard)
        mean_hours = self._partial_mean_hours(age, hazard) + np.minimum(age, _GREATEST) * survived
        return survived, -np.expm1(-hazard), mean_hours

    def _partial_mean_hours(self, age_hours: FloatArray, hazard: FloatArray) -> FloatArray:
        """For a life to which the hazard at those ages is of use."""
        return self.partial_mean_hours(age_hours)

    def hazard_within(self, age_hours: ArrayLike, hours: ArrayLike) -> FloatArray:
        """H(age + hours) − H(age). The chance of failing in that time is 1 − exp(−this)."""
        return self.cumulative_hazard(np.add(age_hours, hours)) - self.cumulative_hazard(age_hours)

    def hours_until(self, age_hours: ArrayLike, hazard: ArrayLike) -> FloatArray:
        """The inverse of `hazard_within`. A hazard of ln 2 gives the median residual life."""
        reached = self.cumulative_hazard(age_hours) + np.asarray(hazard)
        return self.age_at_hazard(reached) - np.asarray(age_hours)

    def for_asset(self, frailty: ArrayLike) -> "Lifetime":
        """The life of an asset with this factor on its hazard. Where assets are alike, this one."""
        return self


@cache
def _field_names(kind: Any) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind))
