"""Wear, told from a rate that rises with the date: each failure against the lives running then.

Where a fleet starts together, its long lives are also its late ones, so a log that records more as
time goes on looks like wear. Among lives that run at one moment, no such change can favour an age.
These are score tests of the partial likelihood in Cox, "Regression Models and Life-Tables", with
the time in the log as its time and the age as its covariate.
"""

import numpy as np

from fleetlife.models.arrays import FloatArray, IntArray
from fleetlife.models.lifetimes.base import Lifetime
from fleetlife.models.lifetimes.sample import Lives

# Beyond so many pairs of a failure and a running life, an even sample of the failures serves.
_MOST_PAIRS = 200_000
_LEAST_SAMPLED = 100
_NUDGE = 1e-3


def wear_scores(
    lives: Lives, life: Lifetime, factors: FloatArray, rework_hours: float = 0.0
) -> tuple[float, float]:
    """In standard errors, how much older the failures are than expected of the lives running then.

    The first score expects no wear, and the second expects the life's own. Only the ages at which
    its failure rate rises count. Both are 0 where the lives that run together have one age.
    """
    origins = lives.since_hours - lives.entry_hours
    entries = np.maximum(lives.entry_hours, rework_hours * lives.after_repair)
    watched = np.flatnonzero(~np.isnan(origins) & (lives.age_hours > entries))
    starts, ends = (origins + entries)[watched], (origins + lives.age_hours)[watched]
    failures, moment, running = _pairs(starts, ends, np.flatnonzero(lives.exact[watched]))
    failing, rows = running == failures[moment], watched[running]
    ages = ends[failures][moment] - origins[rows]

    rate, later = (
        life.hazard_within(each, _NUDGE * each) / each for each in (ages, (1 + _NUDGE) * ages)
    )
    rises = later > rate
    kept = rises & np.isin(moment, moment[failing & rises])
    moment = np.unique(moment[kept], return_inverse=True)[1]
    log_ages, weights = np.log(ages[kept]), (factors * lives.count)[rows[kept]]

    def score(chances: FloatArray) -> float:
        shares = chances / np.bincount(moment, chances)[moment]
        older = log_ages - np.bincount(moment, shares * log_ages)[moment]
        spread = np.sqrt(shares @ older**2)
        return float(older[failing[kept]].sum() / spread) if spread > _NUDGE else 0.0

    return score(weights), score(weights * rate[kept])


def _pairs(
    starts: FloatArray, ends: FloatArray, failures: IntArray
) -> tuple[IntArray, IntArray, IntArray]:
    """The failures in order of time; then for each pair, its place among them and its life."""
    failures = failures[ends[failures].argsort(kind="stable")]
    first, last = ends[failures].searchsorted([starts, ends], side="right")
    every = min((last - first).sum() // _MOST_PAIRS, failures.size // _LEAST_SAMPLED)
    if every > 1:
        failures = failures[::every]
        first, last = ends[failures].searchsorted([starts, ends], side="right")
    counts = last - first
    running = np.repeat(np.arange(counts.size), counts)
    return failures, np.arange(running.size) + (last - counts.cumsum())[running], running
