"""A mixture of two Weibulls: a weak batch, two failure modes, or units that never fail."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from fleetlife.models.arguments import require_open_share, require_positive
from fleetlife.models.arrays import FloatArray
from fleetlife.models.lifetimes.richer import RicherLife
from fleetlife.models.lifetimes.sample import Lives
from fleetlife.models.lifetimes.weibull import Weibull
from fleetlife.units import AgeWording

# Without an upper limit, a part could close in on one failure and make the likelihood infinite.
_SHAPES = (0.3, 12.0)
# The scale, in oldest ages, of a part that never fails.
_NEVER = 1e9
# A part that accounts for fewer failures says nothing of wear.
_FEW_FAILURES = 3
_WEARS = 1.2


@dataclass(frozen=True)
class WeibullMixture(RicherLife):
    """R = share × R₁ + (1 − share) × R₂, of an early Weibull and a late one."""

    distribution = "weibull_mixture"
    title = "mixture of two Weibulls"
    held_by_limits = (
        "early_share",
        "early_shape",
        "early_scale_hours",
        "late_shape",
        "late_scale_hours",
    )

    early_share: float
    early_shape: float
    early_scale_hours: float
    late_shape: float
    late_scale_hours: float

    def __post_init__(self) -> None:
        require_positive(**self.parameters)
        require_open_share(early_share=self.early_share)

    @cached_property
    def parts(self) -> tuple[tuple[float, Weibull], ...]:
        return (
            (self.early_share, Weibull(self.early_shape, self.early_scale_hours)),
            (1 - self.early_share, Weibull(self.late_shape, self.late_scale_hours)),
        )

    @property
    def cv(self) -> float:
        square = sum(share * part.mean_hours**2 * (1 + part.cv**2) for share, part in self.parts)
        return float(np.sqrt(square / self.mean_hours**2 - 1))

    @property
    def wears_out(self) -> bool:
        return any(part.wears_out for _, part in self.parts)

    @np.errstate(invalid="ignore")
    def cumulative_hazard(self, age_hours: ArrayLike) -> FloatArray:
        """The lesser of the parts' hazards, and what the other adds: neither term is negative."""
        early, late = (part.cumulative_hazard(age_hours) for _, part in self.parts)
        worse_share = np.where(early > late, self.early_share, 1 - self.early_share)
        # Two infinite hazards have no gap.
        gap = np.fmax(np.abs(early - late), 0)
        return np.asarray(np.minimum(early, late) - np.log1p(worse_share * np.expm1(-gap)))

    def log_hazard_rate(self, age_hours: ArrayLike) -> FloatArray:
        early, late = self._log_survivors(age_hours)
        rates = [part.log_hazard_rate(age_hours) for _, part in self.parts]
        return np.logaddexp(early + rates[0], late + rates[1]) - np.logaddexp(early, late)

    def partial_mean_hours(self, age_hours: ArrayLike) -> FloatArray:
        return np.add(*(share * part.partial_mean_hours(age_hours) for share, part in self.parts))

    def mean_residual_hours(self, age_hours: ArrayLike) -> FloatArray:
        survivors = self._log_survivors(age_hours)
        shares = np.exp(survivors - np.logaddexp(*survivors))
        early, late = (part.mean_residual_hours(age_hours) for _, part in self.parts)
        return shares[0] * early + shares[1] * late

    def _log_survivors(self, age_hours: ArrayLike) -> list[FloatArray]:
        return [np.log(share) - part.cumulative_hazard(age_hours) for share, part in self.parts]

    @classmethod
    def limits(cls, oldest_hours: float) -> dict[str, tuple[float, float]]:
        return {
            "early_share": (1e-6, 0.995),
            "early_shape": _SHAPES,
            "early_scale_hours": (1e-9 * oldest_hours, oldest_hours),
            "late_shape": _SHAPES,
            "late_scale_hours": (1e-9 * oldest_hours, _NEVER * oldest_hours),
        }

    @classmethod
    def starts(cls, lives: Lives, plain: Weibull) -> list[Self]:
        """The first few, a quarter and most of the failures as the early part; and all of them."""
        ages = lives.failed_by_ages
        cuts = np.quantile(
            ages, [0.02, 0.2, 0.6], weights=lives.count[lives.failed], method="inverted_cdf"
        )
        oldest = lives.oldest_hours
        shape, scale = max(1.5 * plain.shape, 1.5), min(plain.scale_hours, 2 * oldest)
        shares = np.clip(plain.failure_probability([*cuts, oldest]), 1e-5, 0.8)
        return [
            *(
                cls(share, 1.5, cut, shape, max(scale, 2 * cut))
                for share, cut in zip(shares, cuts, strict=False)
            ),
            cls(shares[-1], 1.5, cuts[-1], 1.0, _NEVER * oldest),
        ]

    def in_order(self, lives: Lives) -> Self:
        if self._late_never_fails(lives):
            # The lives say nothing of this part, and a stray shape above 1 would pass for wear.
            return replace(self, late_shape=1.0, late_scale_hours=_NEVER * lives.oldest_hours)
        if self.early_scale_hours <= self.late_scale_hours:
            return self
        (_, early), (share, late) = self.parts
        return type(self)(share, late.shape, late.scale_hours, early.shape, early.scale_hours)

    def free_parameters(self, lives: Lives) -> list[str]:
        if self._late_never_fails(lives):
            return ["early_share", "early_shape", "early_scale_hours"]
        return self.parameter_names()

    def wearing_part(self, lives: Lives) -> tuple[str, str]:
        """The late part, unless it hardly fails, or only the early one wears."""
        only_early_wears = self.late_shape < _WEARS < self.early_shape
        part = "early" if only_early_wears or self._late_failures(lives) < _FEW_FAILURES else "late"
        return f"{part}_shape", f"{part}_scale_hours"

    def wearing_share(self, lives: Lives) -> float:
        is_early = self.wearing_part(lives)[0] == "early_shape"
        (share, _), (_, other) = self.parts if is_early else self.parts[::-1]
        other_wears = other.shape > _WEARS and not (
            is_early and self._late_failures(lives) < _FEW_FAILURES
        )
        return 1.0 if other_wears else share

    def reason(self, lives: Lives, readable: AgeWording) -> str:
        medians = [float(part.age_at(0.5)) for _, part in self.parts]
        if medians[1] < 2 * medians[0]:
            share, tighter = max(self.parts, key=lambda each: each[1].shape)
            age = readable(float(tighter.age_at(0.5)))
            return f"{_percent(share)} of lives end close to {age}, and the rest scatter more."
        early, late = map(readable, medians)
        rest = f"the rest at about {late}"
        if self._late_failures(lives) < _FEW_FAILURES:
            rest = "the rest hardly fail at the ages seen"
        elif medians[1] > lives.oldest_hours:
            rest = "the rest much later"
        return f"{_percent(self.early_share)} of lives end at about {early}, and {rest}."

    def _late_never_fails(self, lives: Lives) -> bool:
        return self.late_scale_hours > 1e-3 * _NEVER * lives.oldest_hours and self.late_shape > 0.9

    def _late_failures(self, lives: Lives) -> float:
        ages = lives.failed_by_ages
        share, late = self.parts[1]
        log_density = np.log(share) + late.log_hazard_rate(ages) - late.cumulative_hazard(ages)
        log_whole = self.log_hazard_rate(ages) - self.cumulative_hazard(ages)
        return float(lives.count[lives.failed] @ np.exp(log_density - log_whole))


def _percent(share: float) -> str:
    return "Over 99%" if share > 0.99 else f"{100 * share:.2g}%"
