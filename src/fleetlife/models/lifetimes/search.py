"""The maximum of any richer life's likelihood, and the edge of its region."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import compress
from typing import Any

import numpy as np
from scipy import optimize

from fleetlife.models.arrays import FloatArray
from fleetlife.models.lifetimes.derivatives import SURFACES
from fleetlife.models.lifetimes.likelihood import NoMaximumError
from fleetlife.models.lifetimes.region import Outline
from fleetlife.models.lifetimes.richer import RicherLife
from fleetlife.models.lifetimes.sample import Lives
from fleetlife.models.lifetimes.surface import STEP, Surface, differences
from fleetlife.models.lifetimes.weibull import Weibull

# Ages within these shares are merged: to compare starts, and then to finish and to find bounds.
_ROUGH, _FINE = 0.05, 0.004
_QUANTILES = np.linspace(0, 1, 13)[1:-1] ** 1.5
# The cosine of 6°, which is also the share of a bound's distance that the other direction reaches.
_SAME_DIRECTION = 0.995


@lru_cache(maxsize=8)
def surface_of(kind: type[RicherLife], lives: Lives, merged_within: float = _FINE) -> Surface:
    surface = Surface if lives.in_interval.any() else SURFACES.get(kind, Surface)
    return surface(kind, lives if kind.links_lives else lives.merged(merged_within))


def best_life(kind: type[RicherLife], lives: Lives, plain: Weibull) -> RicherLife:
    """The peak of least AIC among those that the life's starts lead to."""
    names = kind.parameter_names()
    if lives.failures < len(names):
        raise NoMaximumError(f"A {kind.title} needs {len(names)} failures or more.")
    starts = kind.starts(lives, plain)
    if len(starts) > 1:
        rough = surface_of(kind, lives, _ROUGH)
        peaks = [rough.climb(start, 1e-5) for start in starts]
        heights = rough.values(np.log([list(peak.parameters.values()) for peak in peaks]))
        starts = [peaks[np.argmax(heights - [len(peak.free_parameters(lives)) for peak in peaks])]]
    surface = surface_of(kind, lives)
    life = surface.climb(starts[0], 1e-11)
    gaps = np.abs(surface.point(life)[:, None] - surface.limits).min(axis=1)
    if set(compress(names, gaps < STEP)) - set(kind.held_by_limits):
        raise NoMaximumError("The likelihood has no finite maximum.")
    return life


@dataclass
class SearchedEdge:
    surface: Surface
    life: RicherLife
    covariance: FloatArray
    drop: float
    # Those whose exact bounds belong in the outline.
    published: tuple[str, ...]

    def __post_init__(self) -> None:
        self._peak = self.surface.point(self.life)
        self._floor = self.surface.value_and_slopes(self._peak)[0] - self.drop
        self._extreme = cache(self._find_extreme)

    def bounds(self, parameter: str) -> tuple[float, float]:
        place = self.life.parameter_names().index(parameter)
        low, high = (self._extreme(place, side)[place] for side in (-1, 1))
        least, greatest = self.surface.limits[place]
        return (
            float(np.exp(low)) if low > least + STEP else 0.0,
            float(np.exp(high)) if high < greatest - STEP else np.inf,
        )

    @cached_property
    def outline(self) -> Outline:
        """Where each parameter, and the hazard and the wear at several ages, is least and greatest.

        In five dimensions, directions that are spread evenly would miss those extremes.
        """
        surface, names = self.surface, self.life.parameter_names()
        lives = surface.lives
        ages = np.sort(lives.failed_by_ages)
        ages = np.interp(_QUANTILES * (ages.size - 1), np.arange(ages.size), ages)
        near: Any = surface.variants(surface.around(self._peak)).for_asset(1)
        with np.errstate(all="ignore"):
            # h ∫R − F: the best age for a renewal is where this reaches a ratio of the costs.
            _, failed, mean_hours = near.cycle(ages)
            wear = np.exp(near.log_hazard_rate(ages)) * mean_hours - failed
            heights = np.hstack([np.log(near.cumulative_hazard(ages[::2])), wear])
        slopes = np.vstack([np.eye(len(names)), differences(heights).T])
        slopes = self._distinct(slopes[np.isfinite(slopes).all(axis=1) & slopes.any(axis=1)])
        extremes = [
            self._extreme(names.index(name), side) for name in self.published for side in (-1, 1)
        ]
        points = np.vstack([self._reach(np.vstack([slopes, -slopes])), *extremes])
        return dict(zip(names, np.exp(points.T), strict=True))

    def _distinct(self, slopes: FloatArray) -> FloatArray:
        """Without the rows whose extremes lie next to those of an earlier one."""
        slopes = slopes / np.abs(slopes).max(axis=1, keepdims=True)
        products = slopes @ self.covariance @ slopes.T
        lengths = np.sqrt(products.diagonal())
        alike = (np.abs(products) > _SAME_DIRECTION * lengths * lengths[:, None]).tolist()
        kept: list[int] = []
        for row, likes in enumerate(alike):
            if not any(likes[earlier] for earlier in kept):
                kept.append(row)
        return slopes[kept]

    def _reach(self, slopes: FloatArray) -> FloatArray:
        """For each row, the edge in the direction where a quantity of these slopes grows most."""
        moves = slopes @ self.covariance
        moves *= np.sqrt(2 * self.drop / np.sum(moves * slopes, axis=1, keepdims=True))
        near, far, length = (np.full((len(moves), 1), start) for start in (0.0, 30.0, 1.0))
        for _ in range(12):
            points = self.surface.inside(self._peak + length * moves)
            depth = 1 + (self._floor - self.surface.values(points)[:, None]) / self.drop
            if np.abs(depth - 1).max() < 0.01:
                break
            within = depth < 1
            near, far = np.where(within, length, near), np.where(within, far, length)
            parabolic = length / np.sqrt(depth.clip(0.1, 100))
            length = np.where((near <= parabolic) & (parabolic <= far), parabolic, (near + far) / 2)
        return points

    def _find_extreme(self, place: int, side: int) -> FloatArray:
        """The point of the region at which one parameter is least or greatest."""
        direction = side * np.eye(len(self._peak))[place]
        along = self.covariance @ direction
        guess = self._peak + along * np.sqrt(2 * self.drop / (along @ direction))
        point = self.surface.extreme(self.surface.inside(guess), direction, self._floor)
        return self._search_extreme(direction) if point is None else point

    def _search_extreme(self, direction: FloatArray) -> FloatArray:
        start = self._reach(direction[None])[0]
        # In these coordinates the region is about the unit ball.
        axes = np.linalg.cholesky(2 * self.drop * self.covariance)
        goal = direction @ axes / np.linalg.norm(direction @ axes)
        low, high = self.surface.limits.T

        @cache
        def room(*move: float) -> tuple[FloatArray, FloatArray]:
            point = self._peak + axes @ move
            value, slopes = self.surface.value_and_slopes(self.surface.inside(point))
            height = (value - self._floor) / self.drop
            return (
                np.concatenate([[np.arcsinh(height)], point - low, high - point]),
                np.vstack([slopes @ axes / self.drop / np.hypot(1, height), axes, -axes]),
            )

        constraint: dict[str, str | Callable[[FloatArray], FloatArray]] = {
            "type": "ineq",
            "fun": lambda move: room(*move)[0],
            "jac": lambda move: room(*move)[1],
        }
        found = optimize.minimize(
            lambda move: (-goal @ move, -goal),
            np.linalg.solve(axes, start - self._peak),
            jac=True,
            method="SLSQP",
            constraints=constraint,
            options={"ftol": 1e-7, "maxiter": 100},
        ).x
        point = self.surface.inside(self._peak + axes @ found)
        better = room(*found)[0][0] > -0.05 and direction @ (point - start) > 0
        return point if better else start
