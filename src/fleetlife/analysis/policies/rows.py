"""The rows of `policies`: one for each objective."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fleetlife.analysis.policies.bounds import interval_bounds, open_bounds
from fleetlife.analysis.policies.inputs import Inputs
from fleetlife.analysis.policies.reasons import reason
from fleetlife.analysis.policies.variations import Variations
from fleetlife.analysis.policies.verdicts import Verdict
from fleetlife.models.arrays import FloatArray
from fleetlife.models.choice.criteria import amounts, varies
from fleetlife.models.policies.base import Rates
from fleetlife.models.policies.optimise import RUN_TO_FAILURE, is_interval
from fleetlife.units import HOURS_PER_DAY, HOURS_PER_YEAR

Row = dict[str, Any]

# An exponential utility is drawn to run from about 0 to about 1 over the rates that were on offer.
_PLAUSIBLE_UTILITY = (0.01, 2.0)
_BEYOND_THE_LOG = "The interval lies beyond the oldest age seen, so no data confirm it."


def policy_rows(
    inputs: Inputs, verdicts: Mapping[str, Verdict], recommended: str, variations: Variations
) -> list[Row]:
    numbers = _numbers(inputs, verdicts, variations)
    bounds = interval_bounds(inputs, verdicts, variations)
    rows = []
    for place, (objective, verdict) in enumerate(verdicts.items()):
        row = {name: float(column[place]) for name, column in numbers.items()}
        low, high = bounds.get(objective, (np.nan, np.nan))
        extrapolated = _extrapolated(inputs, verdict.hours)
        # A replacement's reason speaks of the life even where there is no answer.
        speaks = verdict.status in ("ok", "run_to_failure") or not inputs.subject.policy.inspects
        doubts = [*inputs.failure.doubts] if speaks else []
        if objective != "current":
            doubts += [_BEYOND_THE_LOG] * bool(extrapolated) + open_bounds(low, high)
        if objective == "utility" and verdict.status == "ok":
            doubts += _implausible(row["utility"])
        rows.append(
            {
                **inputs.subject.key_columns,
                "model": inputs.subject.policy.model,
                "objective": objective,
                "status": verdict.status,
                "note": " ".join([*verdict.notes, *doubts]) or None,
                "recommended": objective == recommended,
                "interval_hours": verdict.hours,
                "interval_days": verdict.hours / inputs.duty / HOURS_PER_DAY,
                "interval_low_hours": low or np.nan,
                "interval_high_hours": high,
                "extrapolated": extrapolated,
                **row,
                "renewed_by": inputs.renewed_by,
                "reason": reason(inputs, objective, verdict.status),
                "doubt": " ".join(doubts) or None,
            }
        )
    return rows


def yearly_columns(rates: Rates) -> dict[str, FloatArray]:
    return {
        "cost_per_year": rates.cost_per_hour * HOURS_PER_YEAR,
        "availability": 1 - rates.share_down,
        "crew_per_year": rates.crew_per_hour * HOURS_PER_YEAR,
    }


def utilities(
    inputs: Inputs, verdicts: Mapping[str, Verdict], variations: Variations, rates: Rates
) -> FloatArray:
    """The utility of each interval, or NaN where the policy has none."""
    if inputs.utility is None or verdicts["utility"].status != "ok":
        return np.full_like(rates.cost_per_hour, np.nan)
    among = variations.unvaried.rates_in_range(inputs.utility)
    utility = inputs.utility.of(rates, among)
    for criterion in set(inputs.utility.criteria) - set(inputs.utility.curves):
        best, worst = amounts(among, criterion).min(), amounts(among, criterion).max()
        # A range of one point gives a linear utility no scale for anything worse.
        if not varies(best, worst):
            utility = np.where(amounts(rates, criterion) > worst * (1 + 1e-5), np.nan, utility)
    return utility


def _numbers(
    inputs: Inputs, verdicts: Mapping[str, Verdict], variations: Variations
) -> dict[str, FloatArray]:
    """Columns with a place for each verdict, and a last one for the baseline of the saving."""
    hours = np.array([verdict.hours for verdict in verdicts.values()])
    if np.isnan(hours).all():
        return {}
    without_current = np.nan if inputs.log_shows_plan else RUN_TO_FAILURE
    baseline_hours = inputs.current_hours or without_current
    rates = inputs.known_rates(inputs.model, np.append(hours, baseline_hours))
    columns = yearly_columns(rates)
    return columns | {
        "downtime_hours_per_year": rates.share_down * HOURS_PER_YEAR,
        "utility": utilities(inputs, verdicts, variations, rates),
        "saving_per_year": columns["cost_per_year"][-1] - columns["cost_per_year"],
    }


def _extrapolated(inputs: Inputs, hours: float) -> bool | None:
    if inputs.oldest_age_hours is None or not is_interval(hours):
        return None
    return hours > inputs.oldest_age_hours


def _implausible(utility: float) -> list[str]:
    least, greatest = _PLAUSIBLE_UTILITY
    if least <= utility <= greatest:
        return []
    return [
        f"The best utility is {utility:.3g}, so the utility's curves were drawn for other rates "
        "than these. Check their factor, decay and per."
    ]
