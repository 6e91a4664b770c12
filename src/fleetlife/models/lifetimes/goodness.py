"""How well a fit matches the lives. None of this is defined for interval-censored lives."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from typing import Self

import numpy as np
from numpy.polynomial import legendre
from scipy import special
from scipy.linalg import lapack

from fleetlife.models.arrays import FloatArray, IntArray
from fleetlife.models.lifetimes.base import Lifetime
from fleetlife.models.lifetimes.kolmogorov import kolmogorov_p_value
from fleetlife.models.lifetimes.sample import Lives

_LEAST_TESTED = 10
_MOST_CELLS = 24
_DIRECTIONS = 3
_NUDGE = 1e-6
# The least effect of a parameter on the scores that counts, where a factor on the hazard has 1.
_FAINTEST = 1e-4
_EARLIEST = 5
_EARLY_SHARE = 0.25
_LEAST_REPEATS = 5


@dataclass(frozen=True)
class RiskTable:
    """The distinct ages at failure, with the lives at risk just before each.

    Under late entry, every curve from it is conditional on reaching `first_entry_hours`.
    """

    age_hours: FloatArray
    failures: FloatArray
    at_risk: FloatArray
    first_entry_hours: float

    @classmethod
    @lru_cache(maxsize=8)
    def of(cls, lives: Lives) -> Self:
        ages, seen = lives.failures_by_age
        failures = _steps(seen)
        return cls(
            ages, failures, np.maximum(at_risk(lives, ages), failures), lives.entry_hours.min()
        )

    def kaplan_meier(self) -> FloatArray:
        """Survival just after each age. lifelines gives the same, but takes 50 times as long."""
        return (1 - self.failures / self.at_risk).cumprod()

    def plotted_hazard(self, life: Lifetime) -> FloatArray:
        """−log(1 − F) at each age for a probability plot: Johnson's ranks, Bernard's median."""
        return life.cumulative_hazard(self.first_entry_hours) + self._hazard_by_rank

    @cached_property
    def _hazard_by_rank(self) -> FloatArray:
        size = self.at_risk.max()
        rank = (size + 1) * (1 - (1 - self.failures / (self.at_risk + 1)).cumprod())
        return np.asarray(-np.log1p(-(rank - 0.3) / (size + 0.4)))

    def mean_failures(self, life: Lifetime) -> FloatArray:
        """For units that go on after a failure: Nelson and Aalen's curve, halfway up each step."""
        steps = self.failures / self.at_risk
        return life.cumulative_hazard(self.first_entry_hours) + np.cumsum(steps) - steps / 2


def at_risk(lives: Lives, ages_hours: FloatArray) -> FloatArray:
    """How many lives were under watch just before each age."""
    hours, _, weights = lives.exits
    return _from_each_on(weights)[hours.searchsorted(ages_hours)]


def kolmogorov_smirnov(table: RiskTable, life: Lifetime) -> tuple[float, float]:
    """The largest distance from the Kaplan–Meier curve, and its p-value for that many failures."""
    steps = np.concatenate([[1.0], table.kaplan_meier()])
    hazard = life.cumulative_hazard(table.age_hours)
    fitted = np.exp(life.cumulative_hazard(table.first_entry_hours) - hazard)
    distance = float(max(np.abs(fitted - steps[:-1]).max(), np.abs(fitted - steps[1:]).max()))
    return distance, kolmogorov_p_value(distance, int(table.failures.sum()))


def r_squared(table: RiskTable, life: Lifetime, *, log_axes: bool) -> float | None:
    """Of the probability plot: log axes for a Weibull, linear ones for an exponential."""
    if table.age_hours.size < 3:
        return None
    points = np.array([table.age_hours, table.plotted_hazard(life)])
    x, y = np.log(points) if log_axes else points / points[:, -1:]
    x, y = x - x.sum() / x.size, y - y.sum() / y.size
    return float(min((x @ y) ** 2 / ((x @ x) * (y @ y)), 1))


def fit_p_value(
    lives: Lives, life: Lifetime, fitted: Sequence[str], factors: FloatArray | float = 1.0
) -> float | None:
    """A test of fit on the failures that the life expects of the time at risk.

    Counted in expected failures, the failures are a Poisson process whatever the censoring and the
    entries, so the count expected up to the k-th is a gamma variable. The ages are cut into cells
    at failures. Each cell's residual is made normal, what the `fitted` parameters could absorb is
    projected out, and the smoothest directions that are left give a χ². A few very early failures
    would drown in that, so they have a test of their own, and a share of the level.
    """
    if lives.in_interval.any() or lives.failures < _LEAST_TESTED:
        return None
    marks, ends, observed, earliest = _cells(lives)
    if (directions := min(len(observed) - len(fitted), _DIRECTIONS)) < 1:
        return None

    nudged = _nudges(len(fitted))
    variants = replace(life, **{n: getattr(life, n) * nudged[i] for i, n in enumerate(fitted)})
    up_to = expected_failures(lives, variants, marks, factors)
    # Wilson and Hilferty's cube root.
    roots = np.cbrt(_steps(up_to[:, ends]) / observed)
    scores = 3 * np.sqrt(observed) * (roots - 1 + 1 / (9 * observed))
    if not np.isfinite(scores).all():
        return None
    smooth = scores @ _polynomials(len(observed), len(fitted) + directions - 1)
    # NumPy's own `svd` spends longer on its checks than on this.
    axes, moves, _, _ = lapack.dgesdd((smooth[1:] - smooth[0]).T)
    # Parameters that act within one cell move the scores alike: what parts them is rounding.
    absorbed = np.count_nonzero(moves > _FAINTEST * _NUDGE * lives.failures**0.5)
    left = smooth[0] @ axes[:, absorbed:]
    overall = special.chdtrc(left.size, left @ left)

    early = special.gammainc(earliest, up_to[0, : len(earliest)])
    return float(min(overall / (1 - _EARLY_SHARE), len(early) * early.min() / _EARLY_SHARE, 1))


@lru_cache(maxsize=8)
def _cells(lives: Lives) -> tuple[FloatArray, IntArray, FloatArray, FloatArray]:
    """The ages that the test looks at, and which of them end a cell.

    Then the failures in each cell, and those up to each of the earliest ages.
    """
    ages, seen = lives.failures_by_age
    cells = min(lives.failures // 2, _MOST_CELLS)
    is_end = np.zeros(len(ages) + 1, bool)
    is_end[seen.searchsorted(seen[-1] * np.arange(1, cells) / cells)] = True
    is_end[-2:] = False, True
    is_marked, earliest = is_end.copy(), seen[:_EARLIEST]
    is_marked[: len(earliest)] = True
    ages, seen = np.concatenate([ages, [lives.oldest_hours]]), np.concatenate([seen, seen[-1:]])
    return ages[is_marked], is_end[is_marked].nonzero()[0], _steps(seen[is_end]), earliest


def alike_p_value(lives: Lives, life: Lifetime) -> float:
    """The score test that the assets' counts of failures scatter no more than the life explains.

    It is 1 without a history for each asset: with one life each, the scatter is the life's form.
    """
    if not lives.can_compare_assets:
        return 1.0
    if lives.asset.size - np.count_nonzero(np.bincount(lives.asset)) < _LEAST_REPEATS:
        return 1.0
    # A life is a frozen dataclass, and so a sound key for the cache.
    failures, expected = failures_by_asset(lives, life)  # type: ignore[arg-type]
    surplus = failures - expected
    return float(
        special.ndtr((failures.sum() - surplus @ surplus) / np.sqrt(2 * expected @ expected))
    )


@lru_cache(maxsize=8)
def failures_by_asset(lives: Lives, life: Lifetime) -> tuple[FloatArray, FloatArray]:
    """Each asset's failures, and those that the life expects. A test and a fit ask in turn."""
    failures = np.bincount(lives.asset, lives.count * lives.failed).astype(float)
    return failures, np.bincount(lives.asset, _expected(lives, life)).astype(float)


def _expected(lives: Lives, life: Lifetime) -> FloatArray:
    hazards = life.cumulative_hazard(lives.age_hours)
    if lives.entry_hours.any():
        hazards -= life.cumulative_hazard(lives.entry_hours)
    return lives.count * hazards


def drift_score(lives: Lives, life: Lifetime, factors: FloatArray) -> float:
    """In standard errors, how far the lives that began later fail more than the life expects."""
    dated = ~np.isnan(lives.since_hours)
    lives = lives[dated]
    expected = factors[dated] * _expected(lives, life)
    if not expected.sum() > 0 or not np.ptp(lives.since_hours):
        return 0.0
    later = lives.since_hours - np.average(lives.since_hours, weights=expected)
    return float(later @ (lives.count * lives.failed - expected) / np.sqrt(expected @ later**2))


def expected_failures(
    lives: Lives, life: Lifetime, ages_hours: FloatArray, factors: FloatArray | float = 1.0
) -> FloatArray:
    """Those up to each of the rising ages, in the time at risk: a row for each variant of life."""
    hours, rows, weights = lives.exits
    if isinstance(factors, np.ndarray):
        weights = weights * factors[rows]
    hazards = np.atleast_2d(life.cumulative_hazard(np.concatenate([ages_hours, [0.0], hours])))
    count, passed = len(ages_hours), hours.searchsorted(ages_hours, side="right")
    hazards[:, count + 1 :] *= weights
    ended = hazards[:, count:].cumsum(axis=1)[:, passed]
    return np.maximum(ended + _from_each_on(weights)[passed] * hazards[:, :count], 0)


def free_form_gain(lives: Lives, life: Lifetime) -> float:
    """The deviance that is gained if each of many cells of age has its own factor on the hazard.

    The cells narrow to one failure at either end, and the ages beyond the last are a cell too.
    """
    ages, seen = lives.failures_by_age
    outer = 2 ** np.arange(np.log2(len(ages))).astype(int)
    even = np.searchsorted(seen, seen[-1] * np.arange(1, _MOST_CELLS) / _MOST_CELLS)
    ends = np.unique(np.concatenate([outer - 1, even, len(ages) - outer]))
    edges = np.append(ages[ends], lives.oldest_hours)
    expected = _steps(expected_failures(lives, life, edges)[0])
    observed = _steps(seen[np.append(ends, -1)])
    return float(2 * special.kl_div(observed, expected).sum())


def _steps(totals: FloatArray) -> FloatArray:
    steps = totals.copy()
    steps[..., 1:] -= totals[..., :-1]
    return steps


def _from_each_on(weights: FloatArray) -> FloatArray:
    """The sum from each place to the end, and then 0."""
    return np.concatenate([[0.0], weights[::-1]]).cumsum()[::-1]


@cache
def _nudges(parameters: int) -> FloatArray:
    """For each parameter a column of factors: a row of ones, and a row that moves each."""
    return (1 - _NUDGE * np.eye(parameters, parameters + 1, 1))[:, :, None]


@cache
def _polynomials(points: int, degree: int) -> FloatArray:
    """Orthonormal columns over evenly spread points."""
    return np.linalg.qr(legendre.legvander(np.linspace(-1, 1, points), degree))[0].astype(float)
