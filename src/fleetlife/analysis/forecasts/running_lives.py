"""What a group's life says of its units in service today."""

from dataclasses import dataclass, fields

import numpy as np

from fleetlife.models.arrays import FloatArray
from fleetlife.models.forecasts.life import Outlook, Upkeep, outlook
from fleetlife.models.lifetimes.clocks import RENEWED_BY_REPAIR
from fleetlife.models.lifetimes.registry import from_json
from fleetlife.models.lifetimes.weibull import Weibull
from fleetlife.warehouse.workspace import Row

RESIDUALS = ("mean_residual_hours", "median_residual_hours")
ESTIMATES = (*RESIDUALS, *(field.name for field in fields(Outlook)))
# With no life to go by, planned renewals are counted as if no failure came first.
_NEVER_FAILS = Weibull(1, 1e100)


@dataclass(frozen=True)
class RunningLives:
    # Some columns of int_life_models and int_current_practice.
    model: Row
    # For each unit. An age is NaN where it is unknown.
    age_hours: FloatArray
    hours_ahead: FloatArray
    frailty: FloatArray


def assess_running_lives(job: RunningLives) -> dict[str, FloatArray]:
    """Each of ESTIMATES, NaN where it is unknown."""
    model, has_life = job.model, job.model["has_life"]
    life = from_json(model["distribution"], model["parameters"]) if has_life else _NEVER_FAILS
    unaged = np.isnan(job.age_hours)
    ages = np.where(unaged, 0, job.age_hours)
    upkeep = Upkeep(
        life,
        has_life and model["renewed_by"] in RENEWED_BY_REPAIR,
        model["rework_share"],
        model["renew_every_hours"] or np.inf,
        model["plan_is_habit"],
        model["unseen_hours"],
    )
    own_life = life.for_asset(job.frailty)
    estimates = vars(outlook(upkeep, ages, job.hours_ahead, job.frailty)) | {
        "mean_residual_hours": own_life.mean_residual_hours(ages),
        "median_residual_hours": own_life.hours_until(ages, np.log(2)),
    }
    # A life with no memory needs no age, but a plan does.
    unknown = (not has_life) | (unaged & (not life.memoryless))
    by_plan = ("planned", "parts_variance") if model["renew_every_hours"] else ()
    return {
        name: np.where(unaged if name in by_plan else unknown, np.nan, values)
        for name, values in estimates.items()
    }
