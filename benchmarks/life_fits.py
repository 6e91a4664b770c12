"""How often the fits find a simulated log's clock and life, hold its shape, and doubt themselves.

Run as `python -m benchmarks.life_fits [LOGS]`. It takes about two minutes.
"""

import sys
import time
from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from fleetlife.models.lifetimes.clocks import CLOCKS, Clock, Spells, choose_life
from fleetlife.models.lifetimes.fitting import fit_lives
from fleetlife.models.lifetimes.sample import Lives

SCALE_HOURS = 1000.0


def spells_of(rows: list[tuple[float, ...]]) -> Spells:
    """Each row is an asset, failed, after_repair, a length, and the entry on each clock."""
    asset, failed, after_repair, length, *entries = np.array(rows).T
    entry_hours = dict(zip(CLOCKS, entries, strict=True))
    age_hours = {clock: entry + length for clock, entry in entry_hours.items()}
    return Spells(asset.astype(int), failed > 0, after_repair > 0, entry_hours, age_hours)


@dataclass(frozen=True)
class Fleet:
    """Assets that are new when the log starts, with a preventive order every so many hours."""

    renewed_by: Clock = "both"
    shape: float = 2.5
    scale_hours: float = SCALE_HOURS
    assets: int = 30
    hours: float = 8000.0
    preventive_hours: float = 1500.0
    rework_share: float = 0.0
    frailty_variance: float = 0.0
    weak_share: float = 0.0

    def spells(self, rng: Generator) -> Spells:
        return spells_of([row for asset in range(self.assets) for row in self._history(asset, rng)])

    def _history(self, asset: int, rng: Generator) -> list[tuple[float, ...]]:
        variance = self.frailty_variance
        factor = rng.gamma(1 / variance, variance) if variance else 1.0
        now, due, repaired = 0.0, self.preventive_hours * rng.uniform(0.5, 1), False
        origins, rows, scale = dict.fromkeys(CLOCKS, 0.0), [], self.scale_hours
        while now < self.hours:
            if not (age := now - origins[self.renewed_by]):
                scale = (
                    self.scale_hours / 10 if rng.random() < self.weak_share else self.scale_hours
                )
            hazard = (age / scale) ** self.shape + rng.exponential() / factor
            fails_at = now + scale * hazard ** (1 / self.shape) - age
            if repaired and rng.random() < self.rework_share:
                fails_at = now + rng.uniform(0, self.scale_hours / 50)
            end = min(fails_at, due, self.hours)
            entries = [now - origin for origin in origins.values()]
            rows.append((asset, end == fails_at, repaired, end - now, *entries))
            now, repaired = end, end == fails_at
            origins["both"] = origins["corrective" if repaired else "preventive"] = now
            due += 0 if repaired else self.preventive_hours
        return rows


# Each with the life that it calls for.
FLEETS = {
    "tidy": (Fleet(), "weibull"),
    "tidy, 6 assets": (Fleet(assets=6), "weibull"),
    "rework": (Fleet(rework_share=0.3), "weibull_rework"),
    "unlike assets": (Fleet(frailty_variance=0.7), "weibull_frailty"),
    "rework and unlike assets": (Fleet(rework_share=0.3, frailty_variance=0.7), "weibull_frailty"),
    "weak batch": (Fleet(shape=4, weak_share=0.12), "weibull_mixture"),
    "idle preventive work": (Fleet("corrective", preventive_hours=300), "weibull"),
    "repairs patch": (Fleet("preventive"), "weibull"),
    "repairs patch, unlike assets": (Fleet("preventive", frailty_variance=0.7), "weibull"),
    "nothing renews": (Fleet("nothing", hours=2500, preventive_hours=600), "weibull"),
}


def sample(rng: Generator, size: int, *, late: bool = False, weak_share: float = 0.0) -> Lives:
    """Weibull lives of shape 2. `late` ones enter and leave observation at random."""
    scales = np.where(rng.random(6 * size) < weak_share, SCALE_HOURS / 20, SCALE_HOURS)
    ends = scales * rng.weibull(2, scales.size)
    entries = rng.uniform(0, SCALE_HOURS, ends.size) * late
    limits = entries + rng.uniform(0, 2 * SCALE_HOURS, ends.size) if late else np.inf
    seen = np.flatnonzero(ends > entries)[:size]
    return Lives.of(np.minimum(ends, limits)[seen], (ends <= limits)[seen], entries[seen])


def first_failures(rng: Generator, failures: int, size: int) -> Lives:
    """Weibull lives of shape 2, watched until so many have failed."""
    ends = np.sort(SCALE_HOURS * rng.weibull(2, size))
    return Lives.of(np.minimum(ends, ends[failures - 1]), np.arange(size) < failures)


def _choices(fleet: Fleet, wanted: str, logs: int) -> str:
    rng, counts, seconds = np.random.default_rng(1), Counter(), 0.0
    for _ in range(logs):
        spells, start = fleet.spells(rng), time.process_time()
        clock, fit = choose_life(spells)
        low, high = fit.shape_bounds() if fit.distribution == wanted else (0, 0)
        doubted = fit.p_value is not None and fit.p_value < 0.05
        seconds += time.process_time() - start
        hits = clock == fleet.renewed_by, fit.distribution == wanted, low < fleet.shape < high
        counts.update(
            dict(enumerate(map(int, (*hits, doubted)))) | {"failures": int(spells.failed.sum())}
        )
    shares = "".join(f"{counts[place] / logs:10.0%}" for place in range(4))
    return f"{counts['failures'] / logs:9.0f}{shares}{1000 * seconds / logs:6.0f}"


def main(logs: int = 100) -> None:
    print(f"{logs} simulated logs of each kind")
    print(f"{'':30} failures     clock      life     shape  poor_fit    ms")
    for name, (fleet, wanted) in FLEETS.items():
        print(f"{name:30}{_choices(fleet, wanted, logs)}")

    rng, samples = np.random.default_rng(1), 10 * logs
    print(f"\n{samples} samples with five failures: the 95% bounds hold the shape, and the scale")
    for size in (5, 20, 500):
        fits = [fit_lives(first_failures(rng, 5, size), "weibull") for _ in range(samples)]
        held = [
            [
                np.searchsorted(fit.shape_bounds(), 2),
                np.searchsorted(fit.scale_bounds_hours(), SCALE_HOURS),
            ]
            for fit in fits
        ]
        print("{:4} lives {:8.1%}{:8.1%}".format(size, *np.mean(np.equal(held, 1), axis=0)))

    print(f"\n{samples} samples: the plain Weibull's p-value is below 0.05")
    for size, late, weak_share in (
        (20, False, 0),
        (60, True, 0),
        (400, True, 0),
        (100, False, 0.1),
    ):
        draws = (sample(rng, size, late=late, weak_share=weak_share) for _ in range(samples))
        share = np.mean([(fit_lives(lives, "weibull").p_value or 0) < 0.05 for lives in draws])
        print(f"{size:4} lives, late entry {late!s:5}, weak share {weak_share:3}: {share:6.1%}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]))
