"""Dispatch reliability: observed in the trips, and predicted from each system's diagram."""

import numpy as np

from fleetlife.analysis.systems import LoggedBlock, SystemJob, analyse_system, group_key
from fleetlife.models.systems.wilson import wilson_bounds
from fleetlife.tasks.context import Run
from fleetlife.tasks.step import step


@step(
    "Assess systems",
    reads=("int_logged_blocks",),
    makes=("system_trips", "system_availability", "system_blocks"),
)
def assess_systems(run: Run) -> None:
    log = _logged_blocks(run)
    jobs = [
        SystemJob(name, system, run.settings.confidence, log)
        for name, system in run.settings.systems.items()
    ]
    for job, result in zip(jobs, run.map(analyse_system, jobs), strict=True):
        for table, columns in result.tables.items():
            run.workspace.write(table, columns)
        for code, message in result.warnings:
            run.workspace.warn(code, f"systems.{job.name}", message)


@step("Measure dispatch", reads=("int_monthly_trips",), makes=("dispatch_reliability",))
def measure_dispatch(run: Run) -> None:
    months = run.workspace.columns("from int_monthly_trips")
    on_time = months["scheduled"] - months["interruptions"]
    months["dispatch_reliability"] = on_time / months["scheduled"]
    months["dispatch_low"], months["dispatch_high"] = wilson_bounds(
        on_time, months["scheduled"], run.settings.confidence
    )
    run.workspace.write("dispatch_reliability", months)


def _logged_blocks(run: Run) -> dict[tuple[str, str], LoggedBlock]:
    families = [
        block.family
        for system in run.settings.systems.values()
        for block in system.blocks.values()
        if block.family
    ]
    if not families:
        return {}
    rows = run.workspace.rows(
        "from int_logged_blocks where name_key(family) in (select name_key(unnest(?)))", [families]
    )
    return {
        group_key(row["family"], row["component"]): LoggedBlock(
            row["mean_life_hours"], row["note"], np.sort(row["repair_hours"])
        )
        for row in rows
    }
