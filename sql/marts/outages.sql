-- One row per outage of a whole asset.
with repeats as (
    select outages.rowid as outage_row
    from int_outages as outages
    cross join run_settings
    where outages.component = '(all)' and outages.failure
    window in_order as (partition by outages.asset_no order by outages.started_at)
    qualify
        hours_between(lag(outages.ended_at) over in_order, outages.started_at)
        <= run_settings.repeat_within_hours
)

select
    assets.asset_id,
    outages.family,
    outages.kind,
    outages.started_at,
    outages.ended_at,
    outages.downtime_hours,
    outages.cost,
    outages.orders,
    outages.failure,
    outages.rowid in (select repeats.outage_row from repeats) as is_repeat
from int_outages as outages
inner join stg_assets as assets on outages.asset_no = assets.asset_no
where outages.component = '(all)'
