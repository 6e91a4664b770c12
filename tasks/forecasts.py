"""Try each method on the log's own past, and forecast with the best."""

from dataclasses import fields

import numpy as np

from fleetlife.analysis.forecasts.past import PastForecasts
from fleetlife.analysis.forecasts.rows import Served, band_rows, past_rows
from fleetlife.models.arrays import FloatArray
from fleetlife.models.forecasts.life import Outlook
from fleetlife.models.forecasts.log import Assets, Events, Forecast, Log, Readings, Units
from fleetlife.models.forecasts.outages import Lines
from fleetlife.models.forecasts.past_lives import forecast_past
from fleetlife.models.forecasts.records import Records, Register
from fleetlife.models.forecasts.replay import SCORED_DATES, dates_until, replay
from fleetlife.models.forecasts.scores import LIFE, Candidates
from fleetlife.names import name_key
from fleetlife.tasks.context import Run
from fleetlife.tasks.step import step
from fleetlife.warehouse.workspace import Workspace

_GROUP = "family varchar, component varchar, method varchar"
_TABLES = {
    "int_unit_forecasts": "unit bigint, expected_failures double, failure_probability double",
    "int_group_forecasts": f"""{_GROUP}, expected_failures double, of_unseen_assets double,
        stock bigint, planned_renewals double, parts_needed bigint""",
    "int_past_forecasts": f"""{_GROUP}, made_at double, actual bigint, by_constant double,
        expected double, stock bigint, brier double, deviance double""",
    "int_past_bands": f"{_GROUP}, band integer, units bigint, chances double, failed bigint",
}
# A unit that is out of service has nothing ahead of it.
_FIGURES = ", ".join(
    f"if(ahead.asset_id is null, 0, {f.name}) as {f.name}" for f in fields(Outlook)
)
_OUTLOOKS = f"""
    select {_FIGURES}
    from int_forecast_units left join int_life_outlooks as ahead using (asset_id, component)
    order by unit
"""
_REGISTER = "select * exclude (asset_id, asset_no, asset) from int_forecast_register order by asset"
_LINES = """
    from int_forecast_lines order by unit, began_at, is_failure desc, is_corrective desc, order_key
"""


@step(
    "Forecast and score",
    reads=(
        *("int_forecast_date", "int_forecast_groups", "int_forecast_units", "int_life_outlooks"),
        *("int_forecast_assets", "int_forecast_failures", "int_forecast_readings"),
        *("int_forecast_register", "int_forecast_orders", "int_forecast_lines"),
        "int_forecast_raw_readings",
    ),
    makes=tuple(_TABLES),
)
def forecast_and_score(run: Run) -> None:
    """Backdated, the last date is a past one like the others, and the only one written."""
    workspace, settings = run.workspace, run.settings
    for name, column_types in _TABLES.items():
        workspace.create(name, column_types)
    groups = workspace.columns("from int_forecast_groups order by place")
    if not groups["place"].size:
        return
    (last,) = workspace.rows("from int_forecast_date")
    backdated = last["made_at"] < last["today"]
    lines = Lines(*workspace.columns(_LINES).values())
    records = _read_records(workspace, lines, groups["place"].size)
    dates = dates_until(records, last["made_at"], settings.horizon_hours)
    recent = dates[-SCORED_DATES - 1 :]
    past_dates = recent if backdated else recent[:-1]

    past = PastForecasts(records, past_dates, settings.min_failures)
    clocks = {name_key(name): family.renewed_by for name, family in settings.families.items()}
    groups["given_clock"] = np.array([clocks.get(name_key(name)) for name in groups["family"]])
    past.receive(run.map(forecast_past, past.jobs(lines, groups, settings.horizon_hours)))
    del lines
    by_life = workspace.columns(_OUTLOOKS)
    life_today = Forecast.of_units(
        records.units, by_life["failures"], by_life["chance"], by_life["failures_variance"]
    )
    today, pace = _read_today(workspace, records, last["today"])
    lives = {now: past.at(now) if now in past_dates else life_today for now in recent.tolist()}
    terms = settings.horizon_hours, settings.confidence, settings.min_failures
    result = run.call(replay, records, today, dates, *terms, lives, pace)

    if backdated:
        groups["life_failures"] = np.zeros(past.tried.size)  # Those of today's fit.
        candidates = Candidates(
            log_known=result.failures.round() >= settings.min_failures,
            life_known=~np.isnan(result.forecasts[LIFE].total),
            life_tried=past.tried,
            life_fits_poorly=past.fitted_poorly(settings.confidence),
        )
    else:
        tried = past.tried & groups["life_in_running"] & groups["log_known"]
        candidates = Candidates(
            groups["log_known"], groups["life_known"], tried, groups["life_fits_poorly"]
        )
    served = Served(records.units, result, groups, candidates)
    shown = result.record.shown(slice(-1 if backdated else 0, None), candidates.life_tried)
    workspace.write("int_unit_forecasts", served.units())
    workspace.write("int_group_forecasts", served.groups(by_life, settings.confidence))
    workspace.write("int_past_forecasts", past_rows(result.record, groups, shown))
    workspace.write("int_past_bands", band_rows(result.record, groups, shown))


def _read_records(workspace: Workspace, lines: Lines, groups: int) -> Records:
    units = workspace.columns("select asset, group_place from int_forecast_units order by unit")
    return Records(
        Register(**workspace.columns(_REGISTER)),
        Units(units["asset"], units["group_place"], groups),
        lines.failures(),
        _events(workspace, "select asset, began_at from int_forecast_orders"),
        Readings(*workspace.columns("from int_forecast_raw_readings order by all").values()),
    )


def _read_today(workspace: Workspace, records: Records, now: float) -> tuple[Log, FloatArray]:
    """The log as the run has cleaned it, and each asset's pace."""
    assets = workspace.columns(
        "select * exclude (asset_id, asset) from int_forecast_assets order by asset"
    )
    pace, failures = assets.pop("pace"), _events(workspace, "from int_forecast_failures")
    readings = Readings(*workspace.columns("from int_forecast_readings order by all").values())
    return Log(now, Assets(**assets), records.units, failures, records.orders, readings), pace


def _events(workspace: Workspace, query: str) -> Events:
    # Ties are in order too, or the next run would not know the replay for the same.
    owner, at = workspace.columns(f"{query} order by 2, 1").values()
    return Events(owner, at, known_at=at)
