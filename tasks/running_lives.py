"""Residual lives, and the failures and planned renewals that each unit's age foretells."""

import numpy as np

from fleetlife.analysis.forecasts.running_lives import ESTIMATES, RunningLives, assess_running_lives
from fleetlife.tasks.context import Run
from fleetlife.tasks.step import step

_UNITS = """
    select family, component, asset_id, age_hours, duty, coalesce(frailty, 1) as frailty
    from int_running_lives left join int_asset_frailties using (family, component, asset_id)
    order by all
"""
_MODELS = """
    select family, component, status = 'ok' and parameters is not null as has_life,
        distribution, parameters,
        coalesce(renewed_by, 'both') as renewed_by, coalesce(rework_share, 0) as rework_share,
        renew_every_hours, coalesce(from_log, false) as plan_is_habit,
        coalesce(unseen_hours, 0) as unseen_hours
    from int_life_models left join int_current_practice using (family, component)
"""


@step(
    "Assess running lives",
    reads=("int_running_lives", "int_asset_frailties", "int_life_models", "int_current_practice"),
    makes=("int_life_outlooks",),
)
def assess_lives(run: Run) -> None:
    workspace, settings = run.workspace, run.settings
    measures = ", ".join(f"{name} double" for name in ESTIMATES)
    workspace.create("int_life_outlooks", f"asset_id varchar, component varchar, {measures}")
    running, models = workspace.by_group(_UNITS), workspace.row_by_group(_MODELS)
    if not running:
        return
    jobs = [
        RunningLives(
            models[group],
            units["age_hours"],
            units["duty"] * settings.horizon_hours,
            units["frailty"],
        )
        for group, units in running.items()
    ]
    estimates = run.map(assess_running_lives, jobs)
    workspace.write(
        "int_life_outlooks",
        {
            "asset_id": np.concatenate([units["asset_id"] for units in running.values()]),
            "component": np.repeat([name for _, name in running], [j.frailty.size for j in jobs]),
            **{name: np.concatenate([group[name] for group in estimates]) for name in ESTIMATES},
        },
    )
