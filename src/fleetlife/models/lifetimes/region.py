"""The likelihood region: the parameters that the lives cannot rule out.

The least and the greatest of any quantity on its edge are that quantity's likelihood-ratio bounds.
So a few dozen points on the edge, the outline, carry a fit's uncertainty through any calculation.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Protocol

import numpy as np
from scipy import optimize, special

from fleetlife.models.arguments import require_open_share
from fleetlife.models.arrays import FloatArray
from fleetlife.models.lifetimes.likelihood import (
    LOG_SHAPE_RANGE,
    SCALE_RANGE_HOURS,
    Likelihood,
    NoMaximumError,
)

# Each parameter's value at each point.
Outline = dict[str, FloatArray]

# A turn around the edge: from the least shape to the greatest by the low scales, and back.
_ANGLE_STEP = math.pi / 12
_ANGLES = [_ANGLE_STEP * place for place in range(-11, 13)]
# Of a parabola's bend: the error in its lowest height that says that it fits.
_FORESEEN = 5e-4


class Edge(Protocol):
    @property
    def outline(self) -> Outline: ...

    def bounds(self, parameter: str) -> tuple[float, float]:
        """0 and infinity stand for no bound."""


def critical_drop(confidence: float, failures: int) -> float:
    """How far the log-likelihood falls to the edge: χ² / 2, widened for few failures."""
    require_open_share(confidence=confidence)
    return float(special.ndtri((1 + confidence) / 2) ** 2 / 2 * (1 + 2 / failures))


@dataclass(frozen=True)
class KnownShapeEdge:
    outline: Outline
    shape: float
    scale_bounds_hours: tuple[float, float]

    def bounds(self, parameter: str) -> tuple[float, float]:
        return (self.shape, self.shape) if parameter == "shape" else self.scale_bounds_hours


def edge_with_shape(likelihood: Likelihood, shape: float, drop: float) -> KnownShapeEdge:
    scales = likelihood.scale_bounds_hours(shape, likelihood.profile(shape) - drop)
    return KnownShapeEdge(_outline(np.full(2, shape), np.array(scales)), shape, scales)


class WeibullEdge:
    """Most fits are asked only for their bounds, so each point is found when it is needed."""

    def __init__(
        self, likelihood: Likelihood, shape: float, log_shape_sd: float, drop: float
    ) -> None:
        peak = likelihood.profile(shape)

        def depth(log_shape: float) -> float:
            """Zero on the edge, and close to linear on either side of the peak."""
            try:
                fall = peak - likelihood.profile(math.exp(log_shape))
            except NoMaximumError:
                return 1e3
            return math.sqrt(max(fall, 0) / drop) - 1

        reach = 1.05 * math.sqrt(2 * drop) * log_shape_sd
        self._low, self._high = (
            _crossing(depth, math.log(shape), reach, end) for end in LOG_SHAPE_RANGE
        )
        self._likelihood, self._floor = likelihood, peak - drop
        self._scales: dict[float, tuple[float, float]] = {}

    def bounds(self, parameter: str) -> tuple[float, float]:
        if parameter == "shape":
            return _open_ended(self._low, self._high, *LOG_SHAPE_RANGE)
        least, greatest = _least(self._log_scale), -_least(lambda at: -self._log_scale(at))
        return _open_ended(least, greatest, *map(math.log, SCALE_RANGE_HOURS))

    @cached_property
    def outline(self) -> Outline:
        shapes = np.array([self._shape(angle) for angle in _ANGLES])
        return _outline(shapes, np.exp([self._log_scale(angle) for angle in _ANGLES]))

    def _shape(self, angle: float) -> float:
        return math.exp((self._low + self._high - (self._high - self._low) * math.cos(angle)) / 2)

    def _log_scale(self, angle: float) -> float:
        if (turn := abs(angle)) not in self._scales:
            self._scales[turn] = self._likelihood.scale_bounds_hours(self._shape(turn), self._floor)
        return math.log(self._scales[turn][math.sin(angle) < 0])


def _crossing(depth: Callable[[float], float], peak: float, reach: float, end: float) -> float:
    """The first zero from the peak towards the end, or the end where there is none."""
    near, depth = peak, cache(depth)
    while near != end:
        far = end if reach >= abs(end - near) else near + math.copysign(reach, end - near)
        if depth(far) > 0:
            return float(optimize.brentq(depth, near, far, xtol=1e-5 * reach))
        near = far
        reach *= 1.5
    return end


def _lowest_angle(height: Callable[[float], float]) -> float:
    """The lowest of _ANGLES, by a walk downhill from the lowest quarter turn."""
    count = len(_ANGLES)
    places = list(range(count // 4 - 1, count, count // 4))
    while True:
        place = min(places, key=lambda each: height(_ANGLES[each]))
        around = [place, (place - 1) % count, (place + 1) % count]
        if places == around:
            return _ANGLES[place]
        places = around


def _least(height: Callable[[float], float]) -> float:
    """Refines the height at the lowest of _ANGLES, by a parabola, and another if it erred."""
    angle = _lowest_angle(height)
    least = height(angle)
    for step in (_ANGLE_STEP, _ANGLE_STEP / 5):
        before, middle, after = height(angle - step), height(angle), height(angle + step)
        least = min(least, before, middle, after)
        if not (bend := before + after - 2 * middle) > 0:
            break
        move = min(max((before - after) / (2 * bend), -2), 2)
        angle += step * move
        found = height(angle)
        least = min(least, found)
        if abs(middle - bend * move**2 / 2 - found) < _FORESEEN * bend:
            break
    return least


def _open_ended(low: float, high: float, least: float, most: float) -> tuple[float, float]:
    """From logs."""
    return math.exp(low) if low > least else 0.0, math.exp(high) if high < most else math.inf


def _outline(shapes: FloatArray, scales_hours: FloatArray) -> Outline:
    return {"shape": shapes, "scale_hours": np.clip(scales_hours, *SCALE_RANGE_HOURS)}
