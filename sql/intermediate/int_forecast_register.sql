-- One row per asset, numbered from 0, with the fields of `Register`: nothing that is read from a
-- later record. Instants are hours since 1970.
with
first_orders as (
    select
        orders.asset_no,
        min(orders.started_at) as started_at
    from stg_work_orders as orders
    semi join stg_assets as assets on orders.asset_no = assets.asset_no and not assets.registered
    where orders.happened and orders.kind <> 'ignore'
    group by orders.asset_no
)

select
    assets.asset_id,
    assets.asset_no,
    row_number() over (order by assets.asset_no) - 1 as asset,
    dense_rank() over (order by assets.family) - 1 as family,
    assets.registered,
    epoch_hours(assets.installed_at) as installed_at,
    assets.first_life_known as is_new_at_first,
    greatest(
        epoch_hours(assets.observed_from),
        if(assets.registered, null, coalesce(epoch_hours(first_orders.started_at), 'inf'))
    ) as known_from,
    epoch_hours(assets.observed_from) as observed_from,
    coalesce(if(assets.retired_by_silence, null, epoch_hours(assets.retired_at)), 'inf')
        as retired_at,
    coalesce(assets.retire_after_hours, 'inf') as retire_after_hours,
    epoch_hours(least(settings.observed_until, fleet_info.window_end)) as log_until,
    assets.duty,
    coalesce(assets.meter_unit = 'h', false) as meter_counts_hours
from stg_assets as assets
cross join fleet_info
left join first_orders on assets.asset_no = first_orders.asset_no
left join family_settings as settings on name_key(assets.family) = settings.family_key
