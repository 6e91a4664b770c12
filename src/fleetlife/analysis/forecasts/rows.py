"""A replay as the columns of the run's tables. A group is known by its place."""

import numpy as np

from fleetlife.models.arrays import BoolArray, FloatArray, IntArray
from fleetlife.models.forecasts.log import Units
from fleetlife.models.forecasts.replay import Replay
from fleetlife.models.forecasts.scores import CONSTANT, LIFE, METHODS, Candidates, TrackRecord
from fleetlife.models.forecasts.stock import count_quantile
from fleetlife.warehouse.workspace import Columns

_METHODS = np.array(METHODS, dtype=object)


class Served:
    """The forecast of the method that serves each group. `groups` is int_forecast_groups."""

    def __init__(
        self, units: Units, replay: Replay, groups: Columns, candidates: Candidates
    ) -> None:
        self._units, self._replay, self._groups = units, replay, groups
        self._known = (candidates.life_known | candidates.log_known) & groups["has_assets"]
        self._method: IntArray = replay.record.choose(candidates)

    def _pick(self, name: str, group: IntArray) -> FloatArray:
        by_method = [getattr(forecast, name) for forecast in self._replay.forecasts]
        return np.where(self._known[group], np.choose(self._method[group], by_method), np.nan)

    def units(self) -> Columns:
        group = self._units.group
        return {
            "unit": np.arange(group.size),
            "expected_failures": self._pick("expected", group),
            "failure_probability": self._pick("chance", group),
        }

    def groups(self, by_life: Columns, confidence: float) -> Columns:
        """`by_life` has each unit's `Outlook`, which knows of the planned renewals."""
        units, groups, place = self._units, self._groups, self._groups["place"]
        total, by_age = self._pick("total", place), groups["planned_by_age"]
        rate_variance = self._rate_variance()
        own_variance = self._pick("variance", place)
        stock = count_quantile(total, own_variance + rate_variance * total**2, confidence)

        planned = np.where(by_age, units.by_group(by_life["planned"]), groups["usual_renewals"])
        # A failure takes the place of a planned renewal, so that together they vary less.
        displaced = by_life["parts_variance"] - np.nan_to_num(by_life["failures_variance"])
        variance = own_variance + np.where(by_age, units.by_group(displaced), planned)
        parts = total + planned
        needed = count_quantile(
            parts, np.maximum(variance, 0) + rate_variance * parts**2, confidence
        )
        return {
            "family": groups["family"],
            "component": groups["component"],
            "method": np.where(np.isnan(total), np.array(None), _METHODS[self._method]),
            "expected_failures": total,
            "of_unseen_assets": total - units.by_group(self._pick("expected", units.group)),
            "stock": stock,
            "planned_renewals": np.where(groups["has_assets"], planned, np.nan),
            "parts_needed": np.where(planned == 0, stock, np.maximum(needed, stock)),
        }

    def _rate_variance(self) -> FloatArray:
        """The swing, and the error of a rate from the failures of the log or a lifetimes file."""
        failures = self._replay.failures
        listed = np.where(self._method == LIFE, self._groups["life_failures"], 0)
        swing = np.choose(self._method, self._replay.swing_variance)
        return np.asarray(swing + 1 / np.maximum(np.maximum(failures, listed), 1))


def past_rows(record: TrackRecord, groups: Columns, shown: BoolArray) -> Columns:
    """One for each method, date and group that is shown."""
    method, date, group = np.nonzero(shown)
    return {
        "family": groups["family"][group],
        "component": groups["component"][group],
        "method": _METHODS[method],
        "made_at": record.dates[date],
        "actual": record.actual[date, group],
        "by_constant": record.expected[CONSTANT, date, group],
        **{
            name: getattr(record, name)[shown]
            for name in ("expected", "stock", "brier", "deviance")
        },
    }


def band_rows(record: TrackRecord, groups: Columns, shown: BoolArray) -> Columns:
    """One for each method, group and band of risk, over the same dates."""
    units, chances, failed = np.einsum("smdgb,mdg->smgb", record.bands, shown)
    cells = method, group, band = np.nonzero(units)
    return {
        "family": groups["family"][group],
        "component": groups["component"][group],
        "method": _METHODS[method],
        "band": band,
        "units": units[cells],
        "chances": chances[cells],
        "failed": failed[cells],
    }
