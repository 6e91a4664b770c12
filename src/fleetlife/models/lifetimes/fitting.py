"""The fit of one distribution by maximum likelihood, with likelihood-ratio bounds."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial
from typing import Any, Literal, cast, get_args

import numpy as np
from numpy.typing import ArrayLike

from fleetlife.models.arguments import require_one_of, require_positive
from fleetlife.models.arrays import FloatArray
from fleetlife.models.lifetimes.base import Lifetime
from fleetlife.models.lifetimes.goodness import alike_p_value, fit_p_value, free_form_gain
from fleetlife.models.lifetimes.likelihood import NoMaximumError, likelihood_of
from fleetlife.models.lifetimes.region import (
    Edge,
    Outline,
    WeibullEdge,
    critical_drop,
    edge_with_shape,
)
from fleetlife.models.lifetimes.registry import LIVES, RICHER_LIVES
from fleetlife.models.lifetimes.rework import Rework, fit_rework
from fleetlife.models.lifetimes.richer import RicherLife
from fleetlife.models.lifetimes.sample import NO_ASSET, Lives
from fleetlife.models.lifetimes.search import SearchedEdge, best_life, surface_of
from fleetlife.models.lifetimes.surface import WORST
from fleetlife.models.lifetimes.weibull import Weibull
from fleetlife.models.lifetimes.with_lifelines import IN_LIFELINES, fit_with_lifelines

Fitter = Literal["lifelines", "fast"]

# A loss of log-likelihood that moves an estimate by about a thousandth of its standard error.
_SAME_LOG_LIKELIHOOD = 1e-6
_ALIKE_SHARE_OF_LEVEL = 0.05


@dataclass(frozen=True, eq=False)
class LifetimeFit:
    distribution: str
    life: Lifetime
    log_likelihood: float
    # None for a richer life, whose covariance is slow to work out and often not needed.
    _plain_covariance: FloatArray | None = field(repr=False)
    lifelines_fell_short: bool
    # What `life` was fitted to: with rework, what was seen outside its stretch.
    lives: Lives = field(repr=False)
    rework: Rework | None = field(default=None, repr=False)
    # How far lifelines' log-likelihood lay above the solver's. Only a fault makes it notable.
    lifelines_gain: float = 0.0
    # Where ages are rounded: the first half step, in which `life` has failures that no log shows.
    unseen_hours: float = 0.0

    @cached_property
    def covariance(self) -> FloatArray:
        """Of the parameters' logs. The exponential's shape is fixed, so its variance is zero."""
        if self._plain_covariance is not None:
            return self._plain_covariance
        surface = surface_of(RICHER_LIVES[self.distribution], self.lives)
        return surface.covariance(surface.point(cast(RicherLife, self.life)))

    @cached_property
    def aic(self) -> float:
        count = 1 if self.distribution == "exponential" else 2
        if isinstance(self.life, RicherLife):
            count = len(self.life.free_parameters(self.lives))
        return 2 * (count + (2 if self.rework else 0)) - 2 * self.log_likelihood

    @cached_property
    def wearing_part(self) -> tuple[str, str] | None:
        """The names of the parameters that are the shape and the scale of the part that wears."""
        if isinstance(self.life, RicherLife):
            return self.life.wearing_part(self.lives)
        return "shape", "scale_hours"

    @cached_property
    def frailties(self) -> FloatArray | None:
        """Each asset's factor on the hazard, by its number. None where assets are alike."""
        return self.life.frailties(self.lives) if isinstance(self.life, RicherLife) else None

    @property
    def rework_hours(self) -> float:
        return self.rework.hours if self.rework else 0.0

    @cached_property
    def rework_share(self) -> float:
        """The share of repairs that fail again within `rework_hours`, beyond the life's own."""
        if not self.rework:
            return 0.0
        own = self.life.for_asset(1).cumulative_hazard(self.rework.hours)
        return self.rework.share_beyond(own * self.factors(self.rework.lives))

    @cached_property
    def p_value(self) -> float | None:
        """Of the test of fit. None where the lives are too few, or interval-censored."""
        lives = self.lives.unrounded()
        life = self.life.for_asset(1)
        fitted = ["scale_hours"] if self.distribution == "exponential" else life.parameter_names()
        if isinstance(life, RicherLife):
            fitted = life.free_parameters(self.lives)
        factors = 1.0 if self.frailties is None else self.factors(lives)
        p_value = fit_p_value(lives, life, fitted, factors)
        if p_value is None or not isinstance(life, RicherLife):
            return p_value
        # A richer form can win over the frailty while the assets are unlike as well.
        return min(p_value, alike_p_value(lives, life) / _ALIKE_SHARE_OF_LEVEL)

    @cached_property
    def free_form_gain(self) -> float:
        return free_form_gain(self.lives, self.life)

    def may_lose_to(self, kind: type[RicherLife]) -> bool:
        """Of a Weibull fit: whether, by a cheap test, the richer life may be clearly better."""
        return kind.may_win(self.lives, Weibull(**self.life.parameters), lambda: self.p_value)

    def factors(self, lives: Lives) -> FloatArray:
        """The factor of each life's asset: 1 for one that the fit has not seen."""
        if self.frailties is None:
            return np.ones(lives.asset.size)
        return np.append(self.frailties, 1)[np.minimum(lives.asset, self.frailties.size)]

    def bounds(self, parameter: str, confidence: float = 0.95) -> tuple[float, float]:
        """Two-sided, for any of `life.parameters`. 0 and infinity stand for no bound."""
        require_one_of(self.life.parameter_names(), parameter=parameter)
        return self._edge(confidence).bounds(parameter)

    def shape_bounds(self, confidence: float = 0.95) -> tuple[float, float]:
        return self.bounds(self._wearing_names()[0], confidence)

    def scale_bounds_hours(self, confidence: float = 0.95) -> tuple[float, float]:
        return self.bounds(self._wearing_names()[1], confidence)

    def outline(self, confidence: float = 0.95) -> Outline:
        """Points around the edge of what the lives cannot rule out."""
        return self._edge(confidence).outline

    def _wearing_names(self) -> tuple[str, str]:
        if not self.wearing_part:
            names = " or ".join(self.life.parameter_names())
            raise ValueError(
                f"The {self.distribution} has no shape or scale: ask bounds() for {names}."
            )
        return self.wearing_part

    def _edge(self, confidence: float) -> Edge:
        drop, life = critical_drop(confidence, self.lives.failures), self.life
        edges = vars(self).setdefault("_edges", {})
        if drop not in edges:
            if isinstance(life, RicherLife):
                surface = surface_of(type(life), self.lives)
                edges[drop] = SearchedEdge(
                    surface, life, self.covariance, drop, self.wearing_part or ()
                )
            elif self.distribution == "exponential":
                edges[drop] = edge_with_shape(likelihood_of(self.lives), 1.0, drop)
            else:
                shape, log_sd = life.parameters["shape"], np.sqrt(self.covariance[0, 0])
                edges[drop] = WeibullEdge(likelihood_of(self.lives), shape, log_sd, drop)
        return edges[drop]


def fit_lifetime(
    age_hours: ArrayLike,
    failed: ArrayLike = True,
    *,
    entry_hours: ArrayLike = 0.0,
    failed_by_hours: ArrayLike = np.nan,
    count: ArrayLike = 1,
    distribution: str = "weibull",
    fitter: Fitter = "lifelines",
    asset_id: ArrayLike | None = None,
    after_repair: ArrayLike = True,
) -> LifetimeFit:
    """Fit lives given as the columns of the `lifetimes` table.

    The fit maximises Σ count × [ln f(age) if failed, else ln R(age), less ln R(entry)], where a
    failure within bounds has R(age) − R(failed_by) for f(age). Raises ValueError, with the reason,
    where the lives do not determine the distribution.

    `distribution` is weibull, exponential, lognormal, weibull_mixture, weibull_frailty or
    weibull_rework. The frailty needs `asset_id`, and its `frailties` follow the sorted ids. Rework
    can strike only the lives that are `after_repair`.

    The example is from the NIST/SEMATECH "e-Handbook of Statistical Methods", 8.4.1.3.

    >>> ages = [54, 187, 216, 240, 244, 335, 361, 373, 375, 386, 500]
    >>> fit = fit_lifetime(ages, failed=[1] * 10 + [0], count=[1] * 10 + [10], fitter="fast")
    >>> round(fit.life.shape, 2), round(fit.life.scale_hours)
    (1.72, 607)
    """
    require_one_of(LIVES, distribution=distribution)
    require_one_of(get_args(Fitter), fitter=fitter)
    asset = NO_ASSET if asset_id is None else np.unique(asset_id, return_inverse=True)[1]
    lives = Lives.of(age_hours, failed, entry_hours, failed_by_hours, count, asset, after_repair)
    _require_failures(lives, distribution)
    rework = fit_rework(lives) if distribution == "weibull_rework" else None
    return fit_lives(lives, distribution, fitter, rework)


@lru_cache(maxsize=8)
def fit_lives(
    lives: Lives, distribution: str, fitter: Fitter = "fast", rework: Rework | None = None
) -> LifetimeFit:
    lives = rework.outside(lives) if rework else lives
    _require_failures(lives, distribution)
    life: Any
    value: Callable[[Any], Any]
    likelihood = likelihood_of(lives)
    plain = likelihood.best_with_shape(1.0) if distribution == "exponential" else likelihood.best()
    if kind := RICHER_LIVES.get(distribution):
        life, value = best_life(kind, lives, plain), partial(kind.log_likelihood, lives=lives)
        surface, covariance = surface_of(kind, lives), None
        # A surface of merged lives has nearly the curvature, but not the height.
        maximum = float(
            surface.values(surface.point(life)[None])[0] if surface.lives is lives else value(life)
        )
        if not WORST < maximum < np.inf:
            raise NoMaximumError("The search for the maximum failed.")
    else:
        life, value, maximum = plain, likelihood.value, likelihood.value(plain)
        covariance = _covariance(likelihood.information(plain), distribution)
    fell_short, gain = False, 0.0
    if fitter == "lifelines" and distribution in IN_LIFELINES:
        theirs = fit_with_lifelines(lives, distribution, start=life)
        fell_short = not (theirs and value(theirs) >= maximum - _SAME_LOG_LIKELIHOOD)
        if not fell_short:
            life, gain = theirs, max(float(value(theirs)) - maximum, 0.0)
    maximum += gain + (rework.log_likelihood if rework else 0)
    return LifetimeFit(distribution, life, maximum, covariance, fell_short, lives, rework, gain)


def fit_known_shape(lives: Lives, shape: float, confidence: float) -> tuple[Weibull, Outline]:
    """The scale is (Σ (age^shape − entry^shape) / failures)^(1 / shape).

    With no failure it is the lower bound, for which −ln(1 − confidence) failures stand in, and
    there is no outline.
    """
    require_positive(shape=shape)
    likelihood = likelihood_of(lives)
    if not lives.failures:
        return Weibull(shape, likelihood.scale_expecting(shape, -np.log1p(-confidence))), {}
    edge = edge_with_shape(likelihood, shape, critical_drop(confidence, lives.failures))
    return likelihood.best_with_shape(shape), edge.outline


def _require_failures(lives: Lives, distribution: str) -> None:
    if not lives.failures:
        raise NoMaximumError("No life of known origin has ended in a failure.")
    if distribution == "exponential":
        return
    if lives.failures < 2:
        raise NoMaximumError("A Weibull fit needs two failures, and there is one.")
    if lives.failed_by_ages.min() >= lives.age_hours.max():
        raise NoMaximumError(
            "Every failure may lie at one age, which no life is known to have passed, so the "
            "likelihood has no finite maximum."
        )


def _covariance(information: FloatArray, distribution: str) -> FloatArray:
    (in_shape, in_both), (_, in_scale) = information.tolist()
    if distribution == "exponential":
        return np.array([[0.0, 0.0], [0.0, 1 / in_scale]])
    # A ridge in the likelihood shows as a log shape with a huge or negative variance.
    if not (shape_information := in_shape - in_both**2 / in_scale) > 1e-4:
        raise NoMaximumError("The likelihood is flat: these lives fit many shapes equally well.")
    return np.array([[in_scale, -in_both], [-in_both, in_shape]]) / (shape_information * in_scale)
