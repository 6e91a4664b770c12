"""What a life must add to `Lifetime` for the general search to fit it."""

from abc import abstractmethod
from collections.abc import Callable
from typing import ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from fleetlife.models.arrays import FloatArray
from fleetlife.models.lifetimes.base import Lifetime
from fleetlife.models.lifetimes.sample import Lives
from fleetlife.models.lifetimes.weibull import Weibull
from fleetlife.units import AgeWording

# A chord across the last bracket errs by about the square of its width.
_LOG_AGE_REACH, _LOG_AGE_BRACKET = 2.0**8, 2.0**-22
_MOST_PARTS = 32
# The plain Weibull's p-value below which another form of life may be clearly better.
_DOUBTED = 0.05


class RicherLife(Lifetime):
    """A life beyond the plain Weibull. Every parameter is positive, and is searched in logs."""

    # For people: as in "the two-Weibull mixture fits better".
    title: ClassVar[str]
    # Whether the likelihood links the lives of one asset.
    links_lives: ClassVar[bool] = False
    # The parameters that may end on a limit. If any other does, the likelihood has no maximum.
    held_by_limits: ClassVar[tuple[str, ...]] = ()

    @abstractmethod
    def log_hazard_rate(self, age_hours: ArrayLike) -> FloatArray:
        """ln of the failure rate for each hour."""

    @classmethod
    @abstractmethod
    def limits(cls, oldest_hours: float) -> dict[str, tuple[float, float]]:
        """The range in which to search for each parameter."""

    @classmethod
    @abstractmethod
    def starts(cls, lives: Lives, plain: Weibull) -> list[Self]:
        """Where to start the search, given the plain fit."""

    @classmethod
    def may_win(cls, lives: Lives, plain: Weibull, p_value: Callable[[], float | None]) -> bool:
        """A cheap test of whether a fit is worth its time, given the plain fit and its test."""
        return (p_value() or 0) < _DOUBTED

    def log_likelihood(self, lives: Lives) -> FloatArray:
        """With densities per hour. Parameters that are columns give one value for each row."""
        late, exact, between = lives.entry_hours > 0, lives.exact, lives.in_interval
        total = self.log_hazard_rate(lives.age_hours[exact]) @ lives.count[exact]
        total -= self.cumulative_hazard(lives.age_hours) @ lives.count
        if late.any():
            total += self.cumulative_hazard(lives.entry_hours[late]) @ lives.count[late]
        if between.any():
            sound, by = lives.age_hours[between], lives.failed_by_hours[between]
            total += (
                np.log(-np.expm1(-self.hazard_within(sound, by - sound))) @ lives.count[between]
            )
        return total

    def in_order(self, lives: Lives) -> Self:
        """Where two sets of parameters give one life, the set to publish."""
        return self

    def free_parameters(self, lives: Lives) -> list[str]:
        """Those that bear on these lives: the AIC and the test of fit count no others."""
        return self.parameter_names()

    def wearing_part(self, lives: Lives) -> tuple[str, str] | None:
        """The parameters to publish as the shape and the scale, if it has any."""
        return None

    def wearing_share(self, lives: Lives) -> float:
        """The share of the lives to which that part's wear applies."""
        return 1.0

    def frailties(self, lives: Lives) -> FloatArray | None:
        """Each asset's factor for `for_asset`, by its number. None where assets are alike."""
        return None

    def reason(self, lives: Lives, readable: AgeWording) -> str:
        """What sets these lives apart from a plain Weibull's, in a sentence."""
        return f"The lives follow a {self.title} clearly better than a Weibull."

    def age_at_hazard(self, hazard: ArrayLike) -> FloatArray:
        wanted = np.asarray(hazard, dtype=float)
        log_age, width = np.zeros_like(wanted + self.cumulative_hazard(1.0)), _LOG_AGE_REACH
        # For a few ages a call costs the same however many it tries, so each tries many.
        parts = _MOST_PARTS if log_age.size <= _MOST_PARTS else 2
        cuts = np.reshape(np.arange(1, parts) - parts / 2, (-1, *[1] * log_age.ndim))
        while width > _LOG_AGE_BRACKET:
            width /= parts
            too_young = self.cumulative_hazard(np.exp(log_age + width * cuts)) < wanted
            log_age = log_age + width * (too_young.sum(axis=0) - (parts - 1) / 2)
        low, high = (self.cumulative_hazard(np.exp(log_age + end * width)) for end in (-0.5, 0.5))
        with np.errstate(all="ignore"):
            log_age += width * (np.fmin(np.fmax((wanted - low) / (high - low), 0), 1) - 0.5)
        return np.where((wanted > 0) & np.isfinite(wanted), np.exp(log_age), wanted)
