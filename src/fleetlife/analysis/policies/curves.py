"""The rows of `policy_alternatives` and `criterion_weights`."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fleetlife.analysis.policies.inputs import Inputs
from fleetlife.analysis.policies.rows import Row, utilities, yearly_columns
from fleetlife.analysis.policies.variations import Variations
from fleetlife.analysis.policies.verdicts import Verdict
from fleetlife.models.arrays import BoolArray, FloatArray, log_steps
from fleetlife.models.choice.criteria import dominated
from fleetlife.models.policies.base import Rates
from fleetlife.models.policies.optimise import is_interval

Columns = dict[str, Any]

_POINTS = 48
_POINTS_BETWEEN_OPTIMA = 24
# How far the curve reaches beyond the intervals that it must show, as a factor.
_MARGIN = 4.0
_MARGIN_TOWARDS_A_LIMIT = 12.0


def alternatives(
    inputs: Inputs, verdicts: Mapping[str, Verdict], variations: Variations
) -> Columns:
    """The candidates, or else a curve that holds each objective's own interval."""
    if not inputs.compared:
        return {}
    candidates = inputs.subject.policy.candidate_hours
    hours = np.array(candidates) if candidates else _curve_hours(inputs, verdicts)
    rates = inputs.known_rates(inputs.model, hours)
    columns: Columns = {
        "interval_hours": hours,
        **yearly_columns(rates),
        "utility": utilities(inputs, verdicts, variations, rates),
        "dominated": _dominated(inputs, verdicts, rates),
    }
    if inputs.ranking and not inputs.missing(inputs.ranking.order):
        columns["rank"] = inputs.ranking.ranks(rates)
        columns["potentially_optimal"] = inputs.ranking.potentially_optimal(rates)
    return columns


def weight_rows(inputs: Inputs) -> list[Row]:
    ranges = inputs.ranking.weight_ranges() if inputs.ranking else {}
    return [
        {**inputs.subject.key_columns, "criterion": name, "weight_low": low, "weight_high": high}
        for name, (low, high) in ranges.items()
    ]


def _curve_hours(inputs: Inputs, verdicts: Mapping[str, Verdict]) -> FloatArray:
    marked = [verdict.hours for verdict in verdicts.values() if is_interval(verdict.hours)]
    rivals = [verdicts["cost"], verdicts["availability"]]
    optima = sorted(verdict.hours for verdict in rivals if verdict.status == "ok")
    statuses = {verdict.status for verdict in rivals}
    typical_hours = float(inputs.recipe.typical_hours(inputs.values))

    shown = marked if optima and "run_to_failure" not in statuses else [*marked, typical_hours]
    below = _MARGIN_TOWARDS_A_LIMIT if "no_optimum" in statuses or not optima else _MARGIN
    hours = log_steps(min(shown) / below, max(shown) * _MARGIN, _POINTS)
    if len(optima) == 2 and optima[1] > 1.01 * optima[0]:
        wide = log_steps(hours[0], hours[-1], _POINTS - _POINTS_BETWEEN_OPTIMA // 2)
        outside = wide[(wide < optima[0]) | (wide > optima[1])]
        hours = np.append(outside, log_steps(optima[0], optima[1], _POINTS_BETWEEN_OPTIMA)[1:-1])
    near_a_mark = (np.abs(hours[:, None] / np.array(marked) - 1) < 1e-6).any(axis=1)
    return np.unique(np.append(hours[~near_a_mark], marked))


def _dominated(inputs: Inputs, verdicts: Mapping[str, Verdict], rates: Rates) -> BoolArray:
    """Where running to failure is best on every count, the curve's last point is no exception."""
    statuses = {verdicts[objective].status for objective in inputs.objectives}
    if statuses - {"missing_input"} == {"run_to_failure"}:
        return np.ones(len(rates.cost_per_hour), dtype=bool)
    return dominated(rates, inputs.compared)
