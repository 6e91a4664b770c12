"""Meters: from readings to each asset's operating clock, and back to the meter's unit."""

from fleetlife.schema.published import PUBLISHED
from fleetlife.tasks.step import Step
from fleetlife.warehouse.workspace import Workspace

read_meters = Step("Read meters", makes=("int_meter_pieces", "int_family_meters", "int_clocks"))


def add_meter_columns(workspace: Workspace, table: str, where: str = "true") -> None:
    """Fill each X_meter of a published table from its X_hours. It reads int_family_meters."""
    names = [column.name for column in PUBLISHED[table].columns]
    stems = [name.removesuffix("_meter") for name in names if name.endswith("_meter")]
    uses = "".join(f", {stem}_meter = {stem}_hours * meters.meter_per_hour" for stem in stems)
    workspace.execute(
        f"update {table} set meter_unit = meters.meter_unit {uses} "
        f"from int_family_meters as meters where {table}.family = meters.family and {where}"
    )
