"""One family's assets against each other, and against what their ages explain."""

from dataclasses import dataclass

import numpy as np

from fleetlife.models.arrays import BoolArray, FloatArray
from fleetlife.models.bad_actors import burst_dispersion, compare_assets, discoveries


@dataclass(frozen=True)
class AssetsJob:
    # The numbers of `int_asset_failures`.
    assets: dict[str, FloatArray]
    confidence: float


def assess_assets(job: AssetsJob) -> dict[str, FloatArray | BoolArray]:
    """`expected_at_age` is given only for a bad actor whose age explains its excess."""
    assets, confidence = job.assets, job.confidence
    failures = assets["failures"]
    dispersion = burst_dispersion(failures, assets["swing"], assets["swing_variance"])
    found = compare_assets(failures, assets["operating_hours"], dispersion)
    expected = found.expected_failures
    marked = discoveries(found.chance, 1 - confidence) & (failures > expected)

    expected_at_age = np.full(len(failures), np.nan)
    aged = np.isfinite(assets["failures_by_age"])
    if (marked & aged).any():
        by_age = compare_assets(failures[aged], assets["failures_by_age"][aged], dispersion[aged])
        explained_share = (by_age.expected_failures - expected[aged]) / np.where(
            marked, failures - expected, np.inf
        )[aged]
        # What is left of the excess is under half of it, and could be chance among so many assets.
        explained = (explained_share > 0.5) & ~discoveries(by_age.chance, 1 - confidence)
        expected_at_age[aged] = np.where(explained, by_age.expected_failures, np.nan)
    return {
        "expected_failures": expected,
        "relative_rate": found.relative_rate,
        "bad_actor": marked,
        "expected_at_age": expected_at_age,
    }
