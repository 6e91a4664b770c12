"""What each model needs, and how it is built from values named by their keys in the settings."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from operator import itemgetter
from typing import Any, cast

import numpy as np

from fleetlife.models.arrays import FloatArray
from fleetlife.models.choice.criteria import CRITERIA, Criterion
from fleetlife.models.lifetimes.base import Lifetime
from fleetlife.models.lifetimes.weibull import Weibull
from fleetlife.models.policies.age_replacement import AgeReplacement
from fleetlife.models.policies.base import Action, PolicyModel
from fleetlife.models.policies.hidden_failure import HiddenFailure
from fleetlife.models.policies.periodic_overhaul import PeriodicOverhaul
from fleetlife.models.policies.pooled_defects import PooledDefects
from fleetlife.models.policies.single_component import SingleComponent
from fleetlife.models.policies.unlike_assets import UnlikeAssets

# Each is a number, or a column with one number for each variant of the model.
Values = Mapping[str, Any]

_RENEWALS = ("preventive", "corrective")
_ALL_ACTIONS = ("inspection", *_RENEWALS)
# Close only where dips are common, as a Weibull's curve has but one.
_HAZARDS = np.array([1e-12, 1e-10, 1e-8, 1e-6, 1e-5, 1e-4, *np.geomspace(1e-3, 30, 15)])
# Between overhauls a machine can fail any number of times.
_PATCHED_HAZARDS = np.append(_HAZARDS, np.geomspace(100, 1e8, 10))
_STEPS_BETWEEN = (np.arange(60) + 0.5) / 60
_MEAN_DELAYS = np.geomspace(1e-6, 100, 30)


@dataclass(frozen=True)
class Recipe:
    build: Callable[[Values], PolicyModel]
    # The intervals to search, from as good as zero to as good as never.
    grid_hours: Callable[[Values], FloatArray]
    # The duration around which the curve is drawn when there is no optimum to draw it around.
    typical_hours: Callable[[Values], Any]
    # How the asset fails: every criterion needs these.
    failure_keys: tuple[str, ...]
    criterion_keys: Mapping[Criterion, tuple[str, ...]]
    optional_keys: tuple[str, ...] = ()
    # These cannot be columns: the model is built once for each set of their values.
    number_keys: tuple[str, ...] = ()


def _keys_of(*kinds: str) -> dict[Criterion, tuple[str, ...]]:
    """Each criterion needs its own amount of each of these actions."""
    return {name: tuple(f"{kind}.{name}" for kind in kinds) for name in CRITERIA}


def _actions(values: Values, kinds: tuple[str, ...] = _ALL_ACTIONS) -> dict[str, Any]:
    """What is unknown stands as zero, and the rates that it touches are never reported."""
    return {k: Action(*(values.get(f"{k}.{name}", 0.0) for name in CRITERIA)) for k in kinds}


def by_life_key(parameters: Mapping[str, Any]) -> dict[str, Any]:
    """A life's parameters as the settings would name them: scale_hours is life.scale."""
    return {f"life.{name.removesuffix('_hours')}": value for name, value in parameters.items()}


def life_of(values: Values) -> Lifetime:
    """The one under "life", with each parameter as its own key has it."""
    keys = zip(values["life"].parameters, by_life_key(values["life"].parameters), strict=True)
    return cast(Lifetime, replace(values["life"], **{name: values[key] for name, key in keys}))


def _age_replacement(values: Values) -> PolicyModel:
    actions, life = _actions(values, _RENEWALS), life_of(values)
    factors, shares = values.get("frailties", ((), ()))
    repairs = 1 / (1 - values.get("rework_share", 0.0))
    if unseen_hours := values.get("unseen_hours"):
        # A logged outage, and so its price, includes the failures that follow too soon to be seen.
        own = life.for_asset(factors[:, None, None]) if len(factors) > 1 else life
        repairs = repairs * own.survival(unseen_hours)
    actions["corrective"] = Action(
        *(repairs * each for each in vars(actions["corrective"]).values())
    )
    kind = PeriodicOverhaul if values.get("patched") else AgeReplacement
    model = kind(life, **actions, duty=values["duty"])
    return UnlikeAssets(model, factors, shares) if len(factors) > 1 else model


def _ages(values: Values) -> FloatArray:
    """Even in log hazard, in which the dip of a Weibull's curve has one width for every shape."""
    life, hazards = life_of(values), _PATCHED_HAZARDS if values.get("patched") else _HAZARDS
    factors = values.get("frailties", ((), ()))[0]
    if len(factors) > 1:
        # From the poorest asset's first hazard to the soundest one's last, by the same steps.
        before = hazards / factors.max()
        steps = 1 + np.arange(np.log2(factors.max() / factors.min()))
        life, hazards = life.for_asset(1), np.append(before, before[-1] * 2**steps)
    # In one call, as some lives must search for them.
    found = life.age_at_hazard(np.append([1e-3, 1.0, 3.0], hazards))
    young, typical, old, ages = found[..., :1], found[..., 1:2], found[..., 2:3], found[..., 3:]
    # A falling failure rate would spread them without end.
    reach = typical * np.minimum(hazards, 1), typical * np.maximum(hazards, 1)
    ages = np.minimum(np.maximum(ages, reach[0]), reach[1])
    if type(life) is Weibull:
        return ages
    # Any other hazard may stand still for long, and a dip may hide there.
    old = np.minimum(old, ages[..., -1:])
    return np.sort(np.concatenate([ages, young * (old / young) ** _STEPS_BETWEEN], axis=-1))


def _pooled_defects(values: Values) -> PolicyModel:
    defects, overhead = (values["defect_rate"], values["mean_delay"]), values.get("cycle_overhead")
    return PooledDefects(*defects, **_actions(values), cycle_overhead_hours=overhead)


def _defect(values: Values) -> tuple[Weibull, float, float]:
    age = Weibull(values["defect.shape"], values["defect.scale"])
    return age, values["mean_delay"], values["miss"]


def _hidden_failure(values: Values) -> PolicyModel:
    loss_per_hour = values.get("demand.rate", 0.0) * values.get("demand.cost", 0.0)
    return HiddenFailure(*_defect(values), **_actions(values), demand_cost_per_hour=loss_per_hour)


def _renewal_intervals(values: Values) -> FloatArray:
    """Dense near the defect's age, where a sharp one makes a dip at each whole fraction of it."""
    shape, scale, delay = values["defect.shape"], values["defect.scale"], values["mean_delay"]
    first = 1e-5 * np.minimum(scale, delay)
    last = scale * (4 + _HAZARDS[-1] ** (1 / shape)) + 30 * delay
    dense = int(np.clip(8 * np.max(shape), 16, 400))
    stretches = ((first, scale / 12, 20), (scale / 12, 2 * scale, dense), (2 * scale, last, 12))
    parts = [low * (high / low) ** (np.arange(count) / count) for low, high, count in stretches]
    rows = np.broadcast_shapes(*(part.shape[:-1] for part in parts))
    return np.concatenate([np.broadcast_to(part, (*rows, part.shape[-1])) for part in parts], -1)


_DEFECT_KEYS = ("defect.shape", "defect.scale", "mean_delay")
_INSPECTED = _keys_of(*_ALL_ACTIONS)

RECIPES = {
    "age_replacement": Recipe(
        _age_replacement,
        _ages,
        typical_hours=lambda values: life_of(values).age_at_hazard(1.0),
        failure_keys=("life",),
        criterion_keys=_keys_of(*_RENEWALS),
        optional_keys=("rework_share",),
    ),
    "pooled_defects": Recipe(
        _pooled_defects,
        lambda values: values["mean_delay"] * _MEAN_DELAYS,
        typical_hours=itemgetter("mean_delay"),
        failure_keys=("defect_rate", "mean_delay"),
        criterion_keys=_INSPECTED | {"downtime": ("inspection.downtime", "corrective.downtime")},
        optional_keys=("inspection.downtime", "cycle_overhead"),
    ),
    "single_component": Recipe(
        lambda values: SingleComponent(*_defect(values), **_actions(values)),
        _renewal_intervals,
        typical_hours=itemgetter("defect.scale"),
        failure_keys=_DEFECT_KEYS,
        criterion_keys=_INSPECTED,
        optional_keys=("miss",),
        number_keys=_DEFECT_KEYS,
    ),
    "hidden_failure": Recipe(
        _hidden_failure,
        _renewal_intervals,
        typical_hours=itemgetter("defect.scale"),
        failure_keys=_DEFECT_KEYS,
        criterion_keys=_INSPECTED
        | {"cost": (*_INSPECTED["cost"], "demand.rate", "demand.cost"), "downtime": ()},
        optional_keys=("miss", *_INSPECTED["downtime"]),
        number_keys=_DEFECT_KEYS,
    ),
}
