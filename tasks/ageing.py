"""Whether machines get worse with age, and when to buy the next."""

from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from fleetlife.analysis.ageing import (
    AgeingJob,
    CumulativeJob,
    Gaps,
    assess_ageing,
    cumulative_by_year,
)
from fleetlife.analysis.economic_life import EconomicJob, assess_economic_life
from fleetlife.models.ageing.histories import Histories
from fleetlife.names import WHOLE_ASSET
from fleetlife.tasks.context import Run
from fleetlife.tasks.meters import add_meter_columns
from fleetlife.tasks.step import step
from fleetlife.warehouse.workspace import Columns

_SPANS = """
    select family, '(all)' as component, place, entry_hours, exit_hours, clock_entry_hours,
        clock_exit_hours
    from int_aged_assets
"""
_COHORTS = """
    select family, median(installed_at) as installed_at from int_aged_assets group by family
    having stddev_pop(epoch_hours(installed_at)) <= avg(exit_hours - entry_hours) / 10
"""
# Events are sorted in full, so that the order of the input cannot change a result's last digits.
_FAILURES = "select family, component, place, age_hours, clock_age_hours from int_aged_failures"
_BILLS = "select family, '(all)' as component, place, age_hours, upkeep from int_aged_orders"
_NO_EVENTS: Columns = {"place": np.array([], dtype=int)} | dict.fromkeys(
    ("age_hours", "clock_age_hours", "upkeep"), np.array([])
)
_CUMULATIVE = """
    family varchar, age_years bigint, mean_cumulative_failures double, mean_cumulative_low double,
    mean_cumulative_high double
"""
_CURVES = "family varchar, age_years double, cost_per_year double, capital_per_year double"


@step(
    "Fit ageing",
    reads=(
        "int_groups",
        "int_aged_families",
        "int_aged_assets",
        "int_aged_failures",
        "int_family_meters",
    ),
    makes=("ageing_fits", "int_mean_cumulative"),
)
def fit_ageing(run: Run) -> None:
    workspace, settings = run.workspace, run.settings
    spans = workspace.by_group(_SPANS, ["place"])
    failures = workspace.by_group(_FAILURES, ["place", "age_hours", "clock_age_hours"])
    groups, gaps = workspace.row_by_group("select family, component from int_groups"), _gaps(run)
    cohorts = {row["family"]: row["installed_at"] for row in workspace.rows(_COHORTS)}
    jobs = []
    for family, component in groups:
        assets, events = spans.get((family, WHOLE_ASSET)), failures.get((family, component))
        histories = _histories(assets, events or _NO_EVENTS, "clock_") if assets else None
        dates = _dates(cohorts[family], events) if events and family in cohorts else None
        terms = settings.min_failures, settings.confidence
        jobs.append(AgeingJob(histories, gaps.get(family, Gaps()), *terms, dates))
    fits = zip(groups, run.map(assess_ageing, jobs), strict=True)
    workspace.write(
        "ageing_fits",
        [{"family": family, "component": component} | fit for (family, component), fit in fits],
    )
    add_meter_columns(workspace, "ageing_fits")
    workspace.create("int_mean_cumulative", _CUMULATIVE)
    on_calendar = [
        CumulativeJob(_histories(assets, failures.get(group, _NO_EVENTS)), settings.confidence)
        for group, assets in spans.items()
    ]
    names = ({"family": name} for name, _ in spans)
    curves = run.map(cumulative_by_year, on_calendar)
    workspace.write_blocks("int_mean_cumulative", zip(names, curves, strict=True))


@step(
    "Find economic lives",
    reads=("int_aged_families", "int_aged_assets", "int_aged_orders"),
    makes=("economic_life", "int_economic_curves"),
)
def find_economic_lives(run: Run) -> None:
    workspace, settings = run.workspace, run.settings
    spans = workspace.by_group(_SPANS, ["place"])
    bills = workspace.by_group(f"{_BILLS} where upkeep <> 0", ["place", "age_hours", "upkeep"])
    families = workspace.rows(
        "select family, orders, priced_orders, price, depreciation from int_aged_families"
    )
    names, gaps, jobs = [family.pop("family") for family in families], _gaps(run), []
    for name, family in zip(names, families, strict=True):
        assets, events = spans.get((name, WHOLE_ASSET)), bills.get((name, WHOLE_ASSET), _NO_EVENTS)
        jobs.append(
            EconomicJob(
                _histories(assets, events) if assets else None,
                events["upkeep"],
                gaps[name],
                **family,
                discount_rate=settings.discount_rate,
                min_bills=settings.min_failures,
                confidence=settings.confidence,
            )
        )
    results = dict(zip(names, run.map(assess_economic_life, jobs), strict=True))
    workspace.write("economic_life", [{"family": name} | it.row for name, it in results.items()])
    workspace.create("int_economic_curves", _CURVES)
    workspace.write(
        "int_economic_curves",
        [{"family": name} | point for name, it in results.items() for point in it.curve],
    )


def _gaps(run: Run) -> dict[str, Gaps]:
    rows = run.workspace.rows("select family, undated_assets, silent_share from int_aged_families")
    return {row["family"]: Gaps(row["undated_assets"], row["silent_share"]) for row in rows}


def _dates(installed_at: datetime, events: Columns) -> NDArray[np.datetime64]:
    instants = np.datetime64(installed_at) + events["age_hours"].astype("timedelta64[h]")
    return np.asarray(instants, dtype="datetime64[D]")


def _histories(assets: Columns, events: Columns, prefix: str = "") -> Histories:
    """On the calendar, or with the prefix `clock_` on the family's clock."""
    exits, entries = assets[f"{prefix}exit_hours"], assets[f"{prefix}entry_hours"]
    return Histories(events[f"{prefix}age_hours"], events["place"], exits, entries)
