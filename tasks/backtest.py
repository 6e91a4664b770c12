"""What only a backtest does: go back to a date, and read the scores in detail."""

from dataclasses import dataclass
from datetime import date, timedelta

from fleetlife.errors import SettingsError
from fleetlife.tasks.context import Run
from fleetlife.units import readable_duration
from fleetlife.warehouse.workspace import Row, Workspace

SCORE_TABLES = ("backtest_families", "backtest_dates", "backtest_bands", "int_forecast_records")


@dataclass(frozen=True)
class Scores:
    families: list[Row]
    dates: list[Row]
    bands: list[Row]
    # The fleet's row of int_forecast_records, if it has any forecast.
    record: Row | None


def backdate(run: Run, as_of: date) -> None:
    """Have the forecast made at the end of `as_of`, and scored at that date alone."""
    horizon = timedelta(hours=run.settings.horizon_hours)
    since = run.settings.end_of(as_of)
    (info,) = run.workspace.rows("select as_of, window_end from fleet_info")
    if since + horizon > info["window_end"]:
        latest = (info["window_end"] - horizon - timedelta(days=1)).date()
        raise SettingsError(
            f"--as-of: the log ends on {info['as_of']}, before the horizon of "
            f"{readable_duration(run.settings.horizon_hours)} after {as_of} is over. "
            f"Use {latest} or earlier, or set a shorter horizon."
        )
    run.workspace.execute("update int_forecast_date set made_at = epoch_hours(?)", [since])


def read_scores(workspace: Workspace) -> Scores:
    records = workspace.rows("from int_forecast_records where family is null")
    return Scores(
        workspace.rows("from backtest_families order by family, selected desc, method desc"),
        workspace.rows("from backtest_dates order by made_at"),
        workspace.rows("from backtest_bands order by band"),
        records[0] if records else None,
    )
