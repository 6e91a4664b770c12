"""Which orders renew each family and component."""

from fleetlife.analysis.repair_effects import ClockJob, assess_repairs
from fleetlife.models.lifetimes.clocks import CLOCKS
from fleetlife.names import name_key
from fleetlife.tasks.context import Run
from fleetlife.tasks.step import step

_AGES = ", ".join(f"{clock}_entry_hours, {clock}_age_hours" for clock in CLOCKS)
_SPELLS = f"""
    select family, component, asset_no as asset, ended_at, failed, after_repair, {_AGES}
    from int_spells
"""


@step(
    "Find what renews",
    reads=("int_spells",),
    makes=("repair_effects", "int_renewing_clocks"),
)
def find_what_renews(run: Run) -> None:
    workspace, settings = run.workspace, run.settings
    given = {name_key(name): family.renewed_by for name, family in settings.families.items()}
    # Sorted, so that the order of the input cannot change a fit's last digits.
    spells = workspace.by_group(_SPELLS, ["asset", "ended_at"])
    jobs = [
        ClockJob(columns, given.get(name_key(family)), settings.confidence)
        for (family, _), columns in spells.items()
    ]
    rows, clocks = [], []
    for (family, component), effects in zip(spells, run.map(assess_repairs, jobs), strict=True):
        group = {"family": family, "component": component}
        rows += [group | row for row in effects.rows]
        clocks.append(
            group
            | {
                "renewed_by": effects.renewed_by,
                "preventive_without_effect": effects.preventive_without_effect,
            }
        )
    workspace.write("repair_effects", rows)
    workspace.create(
        "int_renewing_clocks",
        "family varchar, component varchar, renewed_by varchar, preventive_without_effect boolean",
    )
    workspace.write("int_renewing_clocks", clocks)
