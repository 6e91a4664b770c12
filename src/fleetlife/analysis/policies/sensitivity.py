"""The rows of `policy_sensitivity`: the recommendation again, after one change at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fleetlife.analysis.policies.curves import Columns
from fleetlife.analysis.policies.inputs import Inputs
from fleetlife.analysis.policies.recipes import by_life_key
from fleetlife.analysis.policies.variations import Change, Variations
from fleetlife.analysis.policies.verdicts import Verdict
from fleetlife.models.arrays import FloatArray
from fleetlife.models.choice.criteria import Criterion
from fleetlife.models.choice.ranking import Ranking
from fleetlife.models.choice.utility import Utility
from fleetlife.models.policies.base import PolicyModel, Rates
from fleetlife.models.policies.optimise import RUN_TO_FAILURE, Search, is_interval
from fleetlife.units import HOURS_PER_YEAR

FACTORS = (0.8, 0.9, 1.1, 1.2)
MISSES = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7)
# In oldest ages seen.
_NEVER = 1000


@dataclass(frozen=True)
class _Reweighted:
    """One utility under several sets of weights, one a row, so that one search serves them all."""

    utility: Utility
    # A column for each of `_weights`.
    weights: FloatArray

    @property
    def criteria(self) -> tuple[Criterion, ...]:
        return self.utility.criteria

    def of(self, rates: Rates, among: Rates) -> FloatArray:
        terms = self.utility.terms(rates, among)
        columns = zip(_weights(self.utility), self.weights.T, strict=True)
        return np.asarray(sum(column[:, None] * terms[name] for name, column in columns))


def changes_to_search(inputs: Inputs) -> list[Change]:
    return list(_parameter_changes(inputs)) if inputs.compared else []


def sensitivity(
    inputs: Inputs, objective: str, verdict: Verdict, variations: Variations
) -> Columns:
    if verdict.status == "missing_input" or inputs.missing(inputs.objectives[objective]):
        return {}
    changes, chosen = [*variations.changes], variations.chosen(objective)
    if verdict.status == "run_to_failure" and inputs.oldest_age_hours:
        # Wear in the part of a mixture that never fails would give an age of a billion years.
        chosen = np.where(chosen > _NEVER * inputs.oldest_age_hours, RUN_TO_FAILURE, chosen)
    outcomes = [_outcome(inputs, variations.search.model, chosen)[:, variations.changed]]

    if preferences := _preference_changes(inputs, objective, variations.unvaried):
        changes += preferences
        outcomes.append(_outcome(inputs, inputs.model, np.concatenate([*preferences.values()])))

    parameters, factors, values = zip(*changes, strict=True)
    hours, cost_per_year, availability = np.concatenate(outcomes, axis=1)
    return {
        "parameter": np.array(parameters, dtype=object),
        "factor": np.array(factors),
        "value": np.array(values),
        "interval_hours": hours,
        "cost_per_year": cost_per_year,
        "availability": availability,
    }


def _outcome(inputs: Inputs, model: PolicyModel, hours: FloatArray) -> FloatArray:
    rates = inputs.known_rates(model, hours)
    interval_hours = np.where(is_interval(hours), hours, np.nan)
    columns = [interval_hours, rates.cost_per_hour * HOURS_PER_YEAR, 1 - rates.share_down]
    return np.reshape(columns, (3, -1))


def _parameter_changes(inputs: Inputs) -> Iterator[Change]:
    keys = [*inputs.needed(inputs.compared), *inputs.recipe.optional_keys, "downtime_cost"]
    if "life" in keys:
        # An asset's own life: how far assets differ is fixed by what their histories show.
        keys += by_life_key(inputs.values["life"].for_asset(1).parameters)
        keys.remove("life")
    for key in dict.fromkeys(keys):
        if key == "miss":
            yield from (Change(key, np.nan, miss) for miss in MISSES)
        elif value := inputs.values.get(key):
            most = 1 if key.endswith("share") else np.inf
            yield from (Change(key, each, value * each) for each in FACTORS if value * each < most)


def _preference_changes(inputs: Inputs, objective: str, search: Search) -> dict[Change, FloatArray]:
    if objective == "utility" and inputs.utility:
        moved = dict(_reweighted(inputs.utility))
        if moved:
            several = _Reweighted(inputs.utility, np.array([*moved.values()]))
            return dict(zip(moved, search.best_by_utility(several), strict=True))
    if objective == "ranking" and inputs.ranking:
        rankings = _rebounded(inputs.ranking)
        return {change: search.best_by_ranking(ranking) for change, ranking in rankings}
    return {}


def _weights(utility: Utility) -> dict[str, float]:
    """Those of the utility's terms that are not zero."""
    weights = [*utility.weights.items(), ("interaction", utility.interaction)]
    return {name: weight for name, weight in weights if weight}


def _reweighted(utility: Utility) -> Iterator[tuple[Change, list[float]]]:
    """One weight moves, and the others make room in proportion, so that they still sum to 1."""
    weights = _weights(utility)
    for name, weight in weights.items():
        for factor in FACTORS if weight != 1 else ():
            if (value := weight * factor) <= 1:
                room = (1 - value) / (1 - weight)
                moved = {other: share * room for other, share in weights.items()} | {name: value}
                yield Change(f"utility.weights.{name}", factor, value), [*moved.values()]


def _rebounded(ranking: Ranking) -> Iterator[tuple[Change, Ranking]]:
    """Both bounds of one ratio move, up to 1. The value is their midpoint."""
    for place, (low, high) in enumerate(ranking.ratio_bounds):
        for factor in FACTORS if high else ():
            bounds = list(ranking.ratio_bounds)
            bounds[place] = (min(low * factor, 1.0), min(high * factor, 1.0))
            change = Change(f"ranking.ratio_bounds[{place + 1}]", factor, sum(bounds[place]) / 2)
            yield change, replace(ranking, ratio_bounds=tuple(bounds))
