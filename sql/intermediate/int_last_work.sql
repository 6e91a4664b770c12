-- One row per asset in service and recommended interval, with the moment from which it counts.
with
intervals as (
    select
        assets.asset_id,
        assets.asset_no,
        assets.family,
        policies.component,
        policies.policy,
        policies.interval_hours,
        if(policies.model = 'age_replacement', 'renew', 'inspect') as action,
        coalesce(policies.renewed_by, 'inspection') as restarted_by,
        if(
            assets.installed_at >= assets.observed_from or restarted_by = 'nothing',
            assets.installed_at, null
        ) as new_at
    from policies
    inner join stg_assets as assets on policies.family = assets.family and assets.in_service
    where policies.recommended and policies.status = 'ok' and policies.interval_hours is not null
),

-- Orders from before the window count for nothing else, but they do date the last work.
earlier as (
    select
        orders.*,
        if(long_stops.disbelief is null, orders.ended_at, null) as believed_end
    from stg_work_orders as orders
    inner join stg_assets as assets on orders.asset_no = assets.asset_no
    left join int_long_stops as long_stops on orders.rowid = long_stops.order_row
    where
        orders.happened and orders.started_at < orders.observed_from
        and coalesce(orders.started_at >= assets.installed_at, true)
),

work as (
    select
        asset_no,
        component,
        kind,
        max(ended_at) as ended_at
    from int_outages
    group by all
    union all
    select
        asset_no,
        component,
        'inspection' as kind,
        max(ended_at) as ended_at
    from int_findings
    group by asset_no, component
    union all
    select
        earlier.asset_no,
        intervals.component,
        earlier.kind,
        coalesce(earlier.believed_end, earlier.started_at) as ended_at
    from earlier
    inner join intervals on earlier.asset_no = intervals.asset_no
    where
        earlier.component = intervals.component
        or (earlier.kind = 'inspection' and earlier.component is null)
        or (earlier.kind = 'inspection' and intervals.component = '(all)')
        or (earlier.stopped and earlier.kind = 'preventive' and earlier.component is null)
        or (earlier.stopped and earlier.kind = 'corrective' and intervals.component = '(all)')
)

select
    intervals.*,
    max(work.ended_at) filter (
        work.kind = intervals.restarted_by
        or (intervals.restarted_by = 'both' and work.kind in ('corrective', 'preventive'))
    ) as last_done_at
from intervals
left join work on intervals.asset_no = work.asset_no and intervals.component = work.component
group by all
