-- One row per asset and component of its family, the asset as a whole included.
with
components as (
    select distinct
        family,
        '(all)' as component
    from stg_assets
    union all
    select
        family,
        component
    from int_components
)

select
    assets.family,
    components.component,
    assets.asset_id,
    assets.asset_no,
    assets.installed_at,
    assets.observed_from,
    assets.observed_until,
    assets.first_life_known,
    assets.in_service,
    clocks.duty,
    clocks.on_meter,
    clocks.installed_hours,
    clocks.operating_hours
from stg_assets as assets
inner join int_clocks as clocks on assets.asset_no = clocks.asset_no
inner join components on assets.family = components.family
