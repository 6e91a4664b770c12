"""What the log shows of inspections and failures, as arrays for the delay-time estimates."""

from fleetlife.analysis.inspection_log import InspectionEvidence
from fleetlife.models.delay_time.cycles import CycleLog
from fleetlife.models.delay_time.pooled import PooledLog
from fleetlife.models.policies.practice import usual_interval_hours
from fleetlife.warehouse.workspace import Workspace

Group = tuple[str, str]

INSPECTIONS = ("int_inspection_totals", "int_inspection_gaps", "int_defect_cycles")


def inspection_evidence(workspace: Workspace) -> dict[tuple[bool, Group], InspectionEvidence]:
    """By whether a model pools its defects, and by family and component."""
    totals = workspace.row_by_group("from int_inspection_totals")
    for row in totals.values():
        row["usual_gap_hours"] = usual_interval_hours(row.pop("gap_hours") or [])
    pooled, cycles = _pooled_logs(workspace), _cycle_logs(workspace)
    return {
        (pools, group): InspectionEvidence(**row, log=(pooled if pools else cycles).get(group))
        for group, row in totals.items()
        for pools in (True, False)
    }


def _pooled_logs(workspace: Workspace) -> dict[Group, PooledLog]:
    # A full order makes every run add the same numbers in the same order.
    groups = workspace.by_group(
        "from int_inspection_gaps", ["failure", "defects", "since_inspection_hours"]
    )
    return {
        group: PooledLog(
            failure_hours=columns["since_inspection_hours"][columns["failure"]],
            gap_hours=columns["since_inspection_hours"][~columns["failure"]],
            defects_found=columns["defects"][~columns["failure"]],
        )
        for group, columns in groups.items()
    }


def _cycle_logs(workspace: Workspace) -> dict[Group, CycleLog]:
    groups = workspace.by_group(
        "select family, component, age_hours, event, follows_failed_finding from int_defect_cycles"
        " order by family, component, asset_no, started_at, event"
    )
    return {group: CycleLog(**columns) for group, columns in groups.items()}
