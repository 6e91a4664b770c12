"""Readings are worked through a few assets at a time."""

import numpy as np
import pytest

from fleetlife.models.forecasts import meters
from fleetlife.models.forecasts.log import Readings


@pytest.mark.parametrize("at_once", [1, 15, 1000])
def test_a_slip_is_mended_at_the_assets_own_steady_rate_in_blocks_of_any_size(at_once, monkeypatch):
    monkeypatch.setattr(meters, "_READINGS_AT_ONCE", at_once)
    asset, hours = np.repeat([0, 1, 3], 10), np.tile(500.0 * np.arange(10), 3)
    rates = np.array([2.0, 3.0, 0.0, 5.0])
    shown = 1000 + rates[asset] * hours
    shown[[4, 19]] *= 100
    steady, family_rates = meters.without_slips(
        Readings(asset, hours, shown), np.array([0, 0, 1, 2])
    )
    assert np.diff(steady.use.reshape(3, 10)) == pytest.approx(np.full((9, 3), [2, 3, 5]).T * 500)
    # Of their nine steps, the first asset has six that are sound, and the second eight.
    pooled = (6 * 2 + 8 * 3) / 14
    assert family_rates == pytest.approx([pooled, pooled, 0, 5])
