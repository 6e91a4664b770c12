-- One row per asset, with its operating clock, which reads 0 when its window opens. The clock runs
-- by the asset's meter, or else by its shifts. `duty` is its hours for each calendar hour ahead.
select
    assets.asset_id,
    assets.asset_no,
    meters.asset_id is not null as on_meter,
    meters.use_at_entry,
    families.meter_per_hour,
    coalesce(meters.recent_per_hour / families.meter_per_hour, assets.duty) as duty,
    coalesce(
        (meters.use_at_installation - meters.use_at_entry) / families.meter_per_hour,
        hours_between(assets.observed_from, assets.installed_at) * assets.duty
    ) as installed_hours,
    coalesce(
        (meters.use_at_exit - meters.use_at_entry) / families.meter_per_hour,
        hours_between(assets.observed_from, assets.observed_until) * assets.duty
    ) as operating_hours
from stg_assets as assets
left join int_meters as meters on assets.asset_id = meters.asset_id
left join int_family_meters as families on assets.family = families.family
