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
from fleetlife.models.policies.base import Rates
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
    weights: FloatArray

    @property
    def criteria(self) -> tuple[Criterion, ...]:
        return self.utility.criteria

    def of(self, rates: Rates, among: Rates) -> FloatArray:
        terms = [term.of(rates, among) for _, term in _terms(self.utility).values()]
        return np.asarray(sum(self.weights[:, [n]] * term for n, term in enumerate(terms)))


def changes_to_search(inputs: Inputs, objective: str, verdict: Verdict) -> list[Change]:
    if verdict.status == "missing_input" or inputs.missing(inputs.objectives[objective]):
        return []
    return list(_parameter_changes(inputs))


def sensitivity(
    inputs: Inputs, objective: str, verdict: Verdict, variations: Variations
) -> Columns:
    if not (changes := [*variations.changes]):
        return {}
    chosen = inputs.choose(objective, variations.search)
    if verdict.status == "run_to_failure" and inputs.oldest_age_hours:
        # Wear in the part of a mixture that never fails would give an age of a billion years.
        chosen = np.where(chosen > _NEVER * inputs.oldest_age_hours, RUN_TO_FAILURE, chosen)
    outcomes = [_outcome(inputs, variations.search, chosen)[:, variations.changed]]

    if preferences := _preference_changes(inputs, objective):
        changes += preferences
        outcomes.append(_outcome(inputs, inputs.search, np.concatenate([*preferences.values()])))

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


def _outcome(inputs: Inputs, search: Search, hours: FloatArray) -> FloatArray:
    rates = inputs.known_rates(search, hours)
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


def _preference_changes(inputs: Inputs, objective: str) -> dict[Change, FloatArray]:
    if objective == "utility" and inputs.utility:
        moved = dict(_reweighted(inputs.utility))
        if moved:
            several = _Reweighted(inputs.utility, np.array([*moved.values()]))
            return dict(zip(moved, inputs.search.best_by_utility(several), strict=True))
    if objective == "ranking" and inputs.ranking:
        rankings = _rebounded(inputs.ranking)
        return {change: inputs.search.best_by_ranking(ranking) for change, ranking in rankings}
    return {}


def _terms(utility: Utility) -> dict[str, tuple[float, Utility]]:
    """Each term's weight, and that term as a utility of its own. U is their weighted sum."""
    terms = {
        str(name): (weight, replace(utility, weights={name: 1.0}, interaction=0.0))
        for name, weight in utility.weights.items()
    }
    terms["interaction"] = (utility.interaction, replace(utility, weights={}, interaction=1.0))
    return {name: term for name, term in terms.items() if term[0]}


def _reweighted(utility: Utility) -> Iterator[tuple[Change, list[float]]]:
    """One weight moves, and the others make room in proportion, so that they still sum to 1."""
    weights = {name: weight for name, (weight, _) in _terms(utility).items()}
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
