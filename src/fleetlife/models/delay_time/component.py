"""The Weibull age at the defect, and the mean delay, of one component by maximum likelihood."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from fleetlife.models.arrays import FloatArray
from fleetlife.models.delay_time.cycles import CycleLikelihood, CycleLog, Event
from fleetlife.models.delay_time.fit import (
    WIDEST_BOUNDS,
    DelayTimeFit,
    FlatLikelihoodError,
    covariance_from,
    likelihood_ratio_bounds,
)
from fleetlife.models.lifetimes.weibull import Weibull

COMPONENT_PARAMETERS = ("defect_shape", "defect_scale_hours", "mean_delay_hours")
_SHAPES = (0.05, 50.0)
# The scale and the delay are sought within this factor of the mean time between renewals.
_REACH = 1e6
_STEP = 1e-3


def fit_component(
    log: CycleLog,
    *,
    miss: float = 0.0,
    defect: Weibull | None = None,
    mean_delay_hours: float | None = None,
    confidence: float = 0.95,
) -> DelayTimeFit:
    """Estimate whichever of `defect` and `mean_delay_hours` is not given.

    The log is one that `CycleLog.read_as` has prepared for hidden or for evident failures.
    """
    failures, finds = log.count(Event.FAILURE, Event.FOUND_FAILED), log.count(Event.FOUND_DEFECT)
    if not (failures + finds if mean_delay_hours else failures and finds):
        raise FlatLikelihoodError("Too few cycles end in a failure or a defect found.")
    life_hours = log.age_hours[log.event != Event.FOUND_NOTHING].sum() / (failures + finds)
    typical = (life_hours / _REACH, life_hours * _REACH)
    search = _Search(CycleLikelihood(log, miss), np.log([_SHAPES, typical, typical]))
    free = [defect is None, defect is None, mean_delay_hours is None]

    # With few inspections a long delay can stand in for a late defect, so both are tried.
    gap_hours = np.mean(log.age_hours - log.span_start_hours)
    delays = [mean_delay_hours] if mean_delay_hours else [gap_hours * finds / failures, life_hours]
    first = defect or Weibull(1.5, life_hours)
    peaks = [search.climb(np.log([first.shape, first.scale_hours, m]), free) for m in delays]
    maximum, peak = max(peaks, key=lambda found: found[0])
    if np.isclose(peak[:, None], search.limits)[free].any():
        raise FlatLikelihoodError("The likelihood has no peak.")
    covariance = covariance_from(search.information(peak, free), free)
    log_sd = np.sqrt(np.diag(covariance))
    if np.any(2 * log_sd[:2] > math.log(WIDEST_BOUNDS)):
        raise FlatLikelihoodError("The log does not bound the age at the defect.")

    def shortfall(log_delay: float) -> float:
        return maximum - search.profile(log_delay, peak, covariance, free)

    bounds = likelihood_ratio_bounds(shortfall, peak[2], log_sd[2], confidence) if free[2] else None
    given = [first.shape, first.scale_hours, delays[0]]
    values = np.where(free, np.exp(peak), given).tolist()
    return DelayTimeFit(dict(zip(COMPONENT_PARAMETERS, values, strict=True)), covariance, bounds)


@dataclass(frozen=True)
class _Search:
    """Moves over the logs of the three parameters, within `limits`."""

    likelihood: CycleLikelihood
    limits: FloatArray

    def climb(self, start: FloatArray, free: list[bool]) -> tuple[float, FloatArray]:
        """The highest log-likelihood that the free parameters reach, and where."""
        point = start.copy()
        # Each cycle adds about 1 to the curvature, so the first step is of a sensible length.
        cycles = self.likelihood.cycles

        def loss(values: FloatArray) -> tuple[float, FloatArray]:
            point[free] = values
            value, gradient = self.likelihood(point)
            return -value / cycles, -gradient[free] / cycles

        best = optimize.minimize(
            loss,
            np.clip(start, *self.limits.T)[free],
            jac=True,
            method="SLSQP",
            bounds=self.limits[free],
            options={"ftol": 1e-7 / cycles, "maxiter": 200},
        )
        point[free] = best.x
        return -best.fun * cycles, point

    def profile(
        self, log_delay: float, peak: FloatArray, covariance: FloatArray, free: list[bool]
    ) -> float:
        """The highest log-likelihood with this delay."""
        ridge = covariance[2] / covariance[2, 2]
        start = peak + ridge * (log_delay - peak[2])
        if free[0]:
            start[:2] = np.clip(start[:2], *self.limits[:2].T)
        # In a long log the ridge is nearly straight, and a Newton step or two reach its crest.
        across, point = covariance - np.outer(ridge, covariance[2]), start.copy()
        for negligible in (1e-3, 1e-5, 1e-5):
            value, gradient = self.likelihood(point)
            step = across @ gradient
            if (gain := float(gradient @ step) / 2) < negligible:
                return value + gain
            if not gain < 1:
                break
            point[:2] = np.clip(point[:2] + step[:2], *self.limits[:2].T)
        return self.climb(start, [True, True, False])[0]

    def information(self, point: FloatArray, free: list[bool]) -> FloatArray:
        """Minus the second derivatives, from differences of the gradient."""
        information = np.zeros((3, 3))
        for axis in np.flatnonzero(free):
            step = _STEP * np.eye(3)[axis]
            below, above = self.likelihood(point - step)[1], self.likelihood(point + step)[1]
            information[axis] = (below - above) / (2 * _STEP)
        return (information + information.T) / 2
