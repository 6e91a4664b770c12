"""The fits of every family and component, and the life that each rests on."""

from fleetlife.analysis.fits import FitJob, choose_fitters, fit_group
from fleetlife.analysis.life_model import COLUMN_TYPES
from fleetlife.names import WHOLE_ASSET
from fleetlife.tasks.context import Run
from fleetlife.tasks.meters import add_meter_columns
from fleetlife.tasks.step import step

_LIVES = """
    select family, component, coalesce(asset_no, -1) as asset, age_hours, failed, entry_hours,
        failed_by_hours, after_repair, since_hours, count::double as count
    from {table}
"""
_AGEING_BOUNDS = """
    select family, component, [shape_low, shape_high] as bounds
    from ageing_fits semi join (from int_fit_groups where renewed_by = 'nothing')
    using (family, component)
    where shape_low is not null and shape_high is not null
"""
# So that the order of the input cannot change a fit's last digits.
_ORDER = (
    *("asset", "age_hours", "failed", "entry_hours"),
    *("failed_by_hours", "after_repair", "since_hours", "count"),
)
# In log-likelihood: it moves an estimate by a seventh of its standard error.
_NOTABLE_GAIN = 0.01
_FELL_SHORT = (
    "lifelines found a log-likelihood {:.2g} higher than the solver's, and its fit stands here. "
    'Set fitter = "lifelines" to have it fit every group, and please report this.'
)
_GROUP = "family varchar, component varchar"
_BLOCK_TABLES = {
    "plotted_failures": f"{_GROUP}, age_hours double, hazard double",
    "plotted_lines": f"""{_GROUP}, distribution varchar, age_hours double, hazard double,
        hazard_low double, hazard_high double""",
    "numbered_frailties": f"{_GROUP}, asset bigint, frailty double",
}


@step(
    "Fit lifetimes",
    reads=("int_lives", "int_patched_spells", "int_fit_groups", "int_family_meters", "ageing_fits"),
    makes=("lifetime_fits", "int_life_models", *_BLOCK_TABLES),
)
def fit_lifetimes(run: Run) -> None:
    workspace, settings = run.workspace, run.settings
    groups = workspace.row_by_group("from int_fit_groups order by all")
    lives = workspace.by_group(_LIVES.format(table="int_lives"), _ORDER)
    patched = workspace.by_group(_LIVES.format(table="int_patched_spells"), _ORDER)
    ageing = workspace.row_by_group(_AGEING_BOUNDS)
    fitters = choose_fitters(settings.fitter, [facts["breakdowns"] for facts in groups.values()])
    jobs = [
        FitJob(
            lives.get(group),
            patched.get(group),
            **facts,
            ageing_bounds=tuple(ageing[group]["bounds"]) if group in ageing else None,
            fitter=fitter,
            confidence=settings.confidence,
            min_failures=settings.min_failures,
        )
        for (group, facts), fitter in zip(groups.items(), fitters, strict=True)
    ]
    results = [
        ({"family": family, "component": component}, fits)
        for (family, component), fits in zip(groups, run.map(fit_group, jobs), strict=True)
    ]
    for key, fits in results:
        if fits.lifelines_gain > _NOTABLE_GAIN:
            subject = " / ".join(name for name in key.values() if name != WHOLE_ASSET)
            workspace.warn("solver_fell_short", subject, _FELL_SHORT.format(fits.lifelines_gain))
    workspace.create("int_life_models", COLUMN_TYPES)
    for table in ("lifetime_fits", "int_life_models"):
        workspace.write(table, [key | row for key, fits in results for row in getattr(fits, table)])
    add_meter_columns(workspace, "lifetime_fits")
    for table, column_types in _BLOCK_TABLES.items():
        workspace.create(table, column_types)
        blocks = ((key, block) for key, fits in results for block in getattr(fits, table))
        workspace.write_blocks(table, blocks)
