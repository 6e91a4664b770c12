"""Newton's steps to the peak of a surface whose derivatives are known, and to its region's edge.

They take a fraction of the general search's time. Where they do not settle, that takes over.
"""

import math
from functools import cache, lru_cache

import numpy as np
from scipy.linalg import lapack

from fleetlife.models.arrays import FloatArray
from fleetlife.models.lifetimes.richer import RicherLife
from fleetlife.models.lifetimes.surface import Surface

_MOST_STEPS_UP, _MOST_STEPS_ALONG = 40, 6
_LONGEST_MOVE = 1.0
# Added to every curvature, so that a parameter on which nothing depends stays where it is.
_DAMPING = 1e-4
# In log-likelihood. The error of a step along the edge is far below what the step itself loses.
_LAST_LOSS = 1e-2

# The log-likelihood at a point, its slopes, and the matrix of its second derivatives.
Expansion = tuple[float, FloatArray, FloatArray]


class NewtonSurface(Surface):
    def expansion(self, point: FloatArray) -> Expansion:
        raise NotImplementedError

    @np.errstate(all="ignore")
    def climb(self, start: RicherLife, tolerance: float) -> RicherLife:
        point = trial = self.point(start)
        reached = -math.inf
        for _ in range(_MOST_STEPS_UP):
            value, slopes, second = self.expansion(trial)
            if not (value >= reached and math.isfinite(second.sum())):
                trial = point + (trial - point) / 3
                continue
            point, reached = trial, value
            move = self._move(point, slopes, second)
            longest = max(map(abs, move.tolist()))
            trial = self.inside(point + move / max(longest / _LONGEST_MOVE, 1))
            # What is left after a move is about the square of what the move gains.
            if move.dot(slopes) ** 2 < tolerance:
                return self.life(trial if move @ move < 0.01 else point).in_order(self.lives)
        return super().climb(self.life(point), tolerance)

    @np.errstate(all="ignore")
    def extreme(self, start: FloatArray, direction: FloatArray, floor: float) -> FloatArray | None:
        """Each step goes to the extreme of the region that the expansion would have.

        Venzon and Moolgavkar, "A Method for Computing Profile-Likelihood-Based Confidence
        Intervals".
        """
        point = start
        for _ in range(_MOST_STEPS_ALONG):
            value, slopes, second = self.expansion(point)
            _, solved, hollow = lapack.dposv(-second, np.array([slopes, direction]).T)
            to_peak, along = solved.T
            spare = 2 * (value - floor) + slopes @ to_peak
            if hollow or not spare > 0:
                return None
            move = to_peak + along * math.sqrt(spare / (along @ direction))
            point = point + move
            if (point != self.inside(point)).any():
                return None
            if -move @ second @ move < _LAST_LOSS:
                return point
        return None

    def _move(self, point: FloatArray, slopes: FloatArray, second: FloatArray) -> FloatArray:
        """Uphill even where the surface is hollow. What presses on a limit stays there."""
        ends = zip(slopes.tolist(), point.tolist(), self.limits.tolist(), strict=True)
        free = [at < high if slope > 0 else at > low for slope, at, (low, high) in ends]
        if not all(free):
            slopes, second = slopes * free, second * np.outer(free, free)
        _, move, hollow = lapack.dposv(_damping(len(point)) - second, slopes)
        if hollow:
            curvatures, axes, _ = lapack.dsyev(second)
            move = axes @ (slopes @ axes / (np.abs(curvatures) + _DAMPING))
        return np.asarray(move)

    def _value_and_slopes(self, point: FloatArray) -> tuple[float, FloatArray]:
        return self._expansion_at(*point.tolist())[:2]

    def _second_derivatives(self, point: FloatArray) -> FloatArray:
        return self._expansion_at(*point.tolist())[2]

    @lru_cache(maxsize=1)  # noqa: B019 - a peak's value and curvature are asked for in turn.
    def _expansion_at(self, *point: float) -> Expansion:
        return self.expansion(np.array(point))


@cache
def _damping(size: int) -> FloatArray:
    return _DAMPING * np.eye(size)
