"""The surfaces whose derivatives are written out, for lives that are not interval-censored.

Each equals its life's `log_likelihood`, and takes the logs of the ages only once. A late entry
counts as a survivor of negative weight.
"""

import math
from collections import Counter
from typing import Any

import numpy as np
from scipy import special

from fleetlife.models.arrays import FloatArray
from fleetlife.models.lifetimes.frailty import WeibullFrailty
from fleetlife.models.lifetimes.lognormal import Lognormal
from fleetlife.models.lifetimes.mixture import WeibullMixture
from fleetlife.models.lifetimes.newton import Expansion, NewtonSurface
from fleetlife.models.lifetimes.richer import RicherLife
from fleetlife.models.lifetimes.sample import Lives
from fleetlife.models.lifetimes.surface import Surface

_LOG_ROOT_TWO_PI = np.log(2 * np.pi) / 2


class _InLogAges(NewtonSurface):
    """A row for the end of each life, and one for each late entry."""

    def __init__(self, kind: type[RicherLife], lives: Lives) -> None:
        super().__init__(kind, lives)
        late = lives.entry_hours > 0
        self._log_age = np.log(np.concatenate([lives.age_hours, lives.entry_hours[late]]))
        self._weight = np.concatenate([lives.count, -lives.count[late]])
        self._failed = np.zeros(self._weight.size, bool)
        self._failed[: late.size] = lives.failed
        failures = self._weight * self._failed
        self._failures = float(failures.sum())
        self._failed_log_ages = float(failures @ self._log_age)


class LognormalSurface(_InLogAges):
    def expansion(self, point: FloatArray) -> Expansion:
        log_median, log_sigma = point
        sigma, weight, failed = np.exp(log_sigma), self._weight, self._failed
        score = (self._log_age - log_median) / sigma
        log_density = -(score**2) / 2 - _LOG_ROOT_TWO_PI
        terms = log_density.copy()
        terms[~failed] = special.log_ndtr(-score[~failed])
        # How fast each term falls with its score, and how fast that grows.
        fall = np.where(failed, score, np.exp(log_density - terms))
        bend = np.where(failed, 1, fall * (fall - score))
        cross = weight * (bend * score + fall)
        mixed = cross.sum() / sigma
        return (
            weight @ terms - self._failures * log_sigma - self._failed_log_ages,
            np.array([weight @ fall / sigma, weight @ (fall * score) - self._failures]),
            -np.array([[weight @ bend / sigma**2, mixed], [mixed, cross @ score]]),
        )

    def _values(self, points: FloatArray) -> FloatArray:
        weight, failed = self._weight, self._failed
        score = (self._log_age - points[:, :1]) / np.exp(points[:, 1:])
        return (
            special.log_ndtr(-score[:, ~failed]) @ weight[~failed]
            - score**2 @ (weight * failed) / 2
            - self._failures * (points[:, 1] + _LOG_ROOT_TWO_PI)
            - self._failed_log_ages
        )


class FrailtySurface(_InLogAges):
    """`order` is 1 / variance. `expected` is each asset's failures, were its factor 1."""

    def __init__(self, kind: type[RicherLife], lives: Lives) -> None:
        super().__init__(kind, lives)
        asset = np.concatenate([lives.asset, lives.asset[lives.entry_hours > 0]])
        rows, sizes = asset.argsort(kind="stable"), np.bincount(asset)
        self._log_age, self._weight = self._log_age[rows], self._weight[rows]
        self._first_rows = (sizes.cumsum() - sizes)[sizes > 0]
        self._seen = np.add.reduceat(self._weight * self._failed[rows], self._first_rows)
        # Many assets share a count of failures, and so a gamma function, less that of none.
        assets = Counter(self._seen.tolist())
        assets[0] -= self._seen.size
        self._counts, self._assets = np.array([list(assets), list(assets.values())], float)

    def expansion(self, point: FloatArray) -> Expansion:
        log_shape, log_scale, log_variance = point.tolist()
        shape, order = math.exp(log_shape), math.exp(-log_variance)
        log_hazard = shape * (self._log_age - log_scale)
        hazard = self._weight * np.exp(log_hazard)
        tilted = hazard * log_hazard
        # For each asset: `expected`, and its first two moments in the log hazard.
        moments = np.add.reduceat([hazard, tilted, tilted * log_hazard], self._first_rows, axis=1)
        expected, grown = moments[0], order + self._seen
        ease, lost = 1 / (order + expected), np.log1p(expected / order)
        factor = grown * ease
        firm = factor * ease
        weights = np.array([factor, ease - firm, firm * expected, firm * moments[1]])
        spent, with_order, with_expected, with_tilt = weights.dot(moments.T).tolist()

        counts, surplus = order + self._counts, self._failures - spent[0]
        tilt = shape * (self._failed_log_ages - self._failures * log_scale) - spent[1]
        # Σ (factor − 1) is surplus / order.
        in_order = special.digamma(counts).dot(self._assets) - surplus / order - lost.sum()
        twice_in_order = special.zeta(2, counts).dot(self._assets)
        twice_in_order += (ease.dot(expected) + with_order[0] + surplus / order) / order
        mixed = shape * (spent[1] - surplus - with_expected[1])
        with_shape, with_scale = order * with_order[1], -order * shape * with_order[0]
        second = [
            [tilt - spent[2] + with_tilt[1], mixed, with_shape],
            [mixed, shape**2 * (with_expected[0] - spent[0]), with_scale],
            [with_shape, with_scale, order * (in_order + order * twice_in_order)],
        ]
        value = self._of_failures(log_shape, log_scale, log_variance) - grown.dot(lost)
        slopes = [self._failures + tilt, -shape * surplus, -order * in_order]
        return value + special.gammaln(counts) @ self._assets, np.array(slopes), np.array(second)

    def _values(self, points: FloatArray) -> FloatArray:
        log_hazard = np.exp(points[:, :1]) * (self._log_age - points[:, 1:2])
        expected = np.add.reduceat(self._weight * np.exp(log_hazard), self._first_rows, axis=1)
        order = np.exp(-points[:, 2:])
        return (
            self._of_failures(*points.T)
            + special.gammaln(order + self._counts) @ self._assets
            - ((order + self._seen) * np.log1p(expected / order)).sum(axis=1)
        )

    def _of_failures(self, log_shape: Any, log_scale: Any, log_variance: Any) -> Any:
        return (
            self._failures * (log_shape + log_variance)
            + np.exp(log_shape) * (self._failed_log_ages - self._failures * log_scale)
            - self._failed_log_ages
        )


class MixtureSurface(_InLogAges):
    """It has several peaks. Arrays have a row for each of the two parts."""

    def __init__(self, kind: type[RicherLife], lives: Lives) -> None:
        super().__init__(kind, lives)
        self._ones = np.ones((2, self._weight.size))

    def expansion(self, point: FloatArray) -> Expansion:
        log_share, *logs = point.tolist()
        share, early_shape, late_shape = math.exp(log_share), math.exp(logs[0]), math.exp(logs[2])
        odds, failed = share / (1 - share), self._ones * self._failed
        log_shape, log_scale = point[1::2, None], point[2::2, None]
        # A part whose hazard is this great has no weight, and must not make infinity times 0.
        log_hazard = np.minimum(np.exp(log_shape) * (self._log_age - log_scale), 200)
        hazard = np.exp(log_hazard)
        terms = failed * (log_shape + log_hazard) - hazard
        # Relative to the late part's share, which is put back in the value.
        terms[0] += math.log(odds)
        either = np.logaddexp(terms[0], terms[1])
        # How much of each life falls to each part.
        belongs = np.exp(terms - either)
        weight, surplus = self._weight * belongs, failed - hazard
        tilt, steep = failed + surplus * log_hazard, surplus - hazard * log_hazard
        # For each part: its lives, and the slopes and the curvature of its own terms.
        own = np.array([self._ones, tilt, surplus, steep * log_hazard, steep, hazard])
        early, late = np.vecdot(own, weight).T.tolist()
        slopes = [early[0] - odds * late[0]]
        second = np.zeros((5, 5))
        second[0, 0] = -late[0] * odds * (1 + odds)
        for at, k, sums in ((1, early_shape, early), (3, late_shape, late)):
            _, in_shape, in_rate, twice_in_shape, mixed, twice_in_rate = sums
            slopes += in_shape, -k * in_rate
            second[at, at], second[at + 1, at + 1] = twice_in_shape, -k * k * twice_in_rate
            second[at, at + 1] = second[at + 1, at] = -k * mixed

        # The scatter between the two parts' slopes adds to the curvature.
        apart = np.concatenate([own[:3, 0], own[1:3, 1]])
        apart *= np.array([1 + odds, 1, -early_shape, -1, late_shape])[:, None]
        second += apart * (weight[0] * belongs[1]) @ apart.T
        value = self._weight @ either + (early[0] + late[0]) * math.log1p(-share)
        return value - self._failed_log_ages, np.array(slopes), second

    def _values(self, points: FloatArray) -> FloatArray:
        logs = points.T[:, :, None]
        log_hazard = np.exp(logs[1::2]) * (self._log_age - logs[2::2])
        early, late = self._failed * (logs[1::2] + log_hazard) - np.exp(log_hazard)
        either = np.logaddexp(early + logs[0], late + np.log1p(-np.exp(logs[0])))
        return np.asarray(either @ self._weight - self._failed_log_ages)


SURFACES: dict[type[RicherLife], type[Surface]] = {
    Lognormal: LognormalSurface,
    WeibullFrailty: FrailtySurface,
    WeibullMixture: MixtureSurface,
}
