"""From the failures of a family's assets, by age, to its power law and mean cumulative failures."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fleetlife.models.ageing.histories import Histories
from fleetlife.models.ageing.mean_cumulative import mean_cumulative
from fleetlife.models.ageing.power_law import fit_histories
from fleetlife.models.ageing.rate_step import find_step
from fleetlife.models.lifetimes.likelihood import NoMaximumError
from fleetlife.units import HOURS_PER_YEAR

NO_AGES = "No asset of known age was observed. Supply installed_on in the register."
_SILENCE_THAT_MISLEADS = 0.05
_WIDE_AGES = 1.5
_NARROW_AGES = (
    "The log sees only a narrow band of ages, so the trend may be one of this period and not of "
    "age. Do not carry it to other ages."
)
_STEP = (
    "But the rate {} {:.1f}-fold all at once, around {}. The assets were installed together, so "
    "that may be a change in recording or duty, and not age. If so, set observed_from to that date."
)


@dataclass(frozen=True)
class Gaps:
    """What a family's register lacks."""

    undated_assets: int = 0
    # Of the time observed: the silence of assets that are probably retired.
    silent_share: float = 0.0

    @property
    def notes(self) -> list[str]:
        notes = []
        if count := self.undated_assets:
            assets = "1 asset is" if count == 1 else f"{count:,} assets are"
            notes.append(f"{assets} left out, for want of installed_on.")
        if self.silent_share > _SILENCE_THAT_MISLEADS:
            notes.append(
                f"{self.silent_share:.0%} of the time observed is of assets that are probably "
                "retired, which makes old age look healthy. Give retired_on, or set retire_after."
            )
        return notes


@dataclass(frozen=True)
class AgeingJob:
    # On the family's clock. None where no asset has a known age.
    histories: Histories | None
    gaps: Gaps
    min_failures: int
    confidence: float
    # Of the failures, if the assets were installed together.
    dates: NDArray[np.datetime64] | None = None


def assess_ageing(job: AgeingJob) -> dict[str, Any]:
    """A row of `ageing_fits`, less its key."""
    if job.histories is None:
        return {"status": "missing_input", "note": NO_AGES, "failures": 0}
    failures = int(np.count_nonzero(job.histories.age_hours > 0))

    def row(status: str, *notes: str) -> dict[str, Any]:
        note = " ".join([*notes, *job.gaps.notes]) or None
        return {"status": status, "note": note, "failures": failures}

    if failures < (needed := max(job.min_failures, 2)):
        return row(
            "insufficient_data", f"A trend needs {needed} failures, and the log has {failures}."
        )
    try:
        fit = fit_histories(job.histories)
    except NoMaximumError:
        return row("insufficient_data", "The ages of these failures do not determine a power law.")
    low, high = fit.shape_bounds(job.confidence)
    trend = fit.trend(job.confidence)
    oldest, youngest = job.histories.exit_hours.max(), job.histories.entry_hours.min()
    caveats = [_NARROW_AGES] if trend != "steady" and oldest < _WIDE_AGES * youngest else []
    if trend != "steady" and job.dates is not None and (step := find_step(job.histories, fit)):
        change = ("rose", step.ratio) if step.ratio > 1 else ("fell", 1 / step.ratio)
        caveats = [_STEP.format(*change, job.dates[step.failure])]
    return row("ok", *caveats) | {
        "shape": fit.shape,
        "shape_low": low,
        "shape_high": high,
        "scale_hours": fit.scale_hours,
        "trend": trend,
    }


@dataclass(frozen=True)
class CumulativeJob:
    # On the calendar.
    histories: Histories
    confidence: float


def cumulative_by_year(job: CumulativeJob) -> dict[str, Any]:
    """Those columns of `age_profile`."""
    years = np.arange(int(job.histories.exit_hours.max() // HOURS_PER_YEAR) + 1)
    # A failure on a birthday belongs to the year that then begins.
    curve = mean_cumulative(job.histories, np.nextafter((years + 1) * HOURS_PER_YEAR, 0))
    names = ("age_years", "mean_cumulative_failures", "mean_cumulative_low", "mean_cumulative_high")
    return dict(zip(names, (years, curve.failures, *curve.bounds(job.confidence)), strict=True))
