-- One row per line of an order that starts within the span of the losses. The lines of one order
-- share a `job`, unless they lie so far apart that it is a standing order.
with
recent as (
    select
        orders.*,
        orders.rowid as order_row
    from int_orders as orders
    cross join int_loss_span as span
    where orders.starts_in_window and orders.started_at >= span.since
),

jobs as (
    select
        asset_no,
        order_id,
        min(order_row) as first_row
    from recent
    group by all
    having count(*) > 1 and hours_between(min(started_at), max(started_at)) <= 90 * 24
)

select
    orders.family,
    assets.asset_id,
    orders.component,
    orders.cause,
    orders.kind,
    orders.started_at,
    orders.stopped,
    orders.downtime_hours,
    -- What no earlier order of its kind covers.
    if(orders.downtime_hours is null, null, greatest(hours_between(
        greatest(orders.started_at, max(orders.ended_at) over earlier), orders.ended_at
    ), 0)) as own_hours,
    orders.cost,
    orders.started_at >= fleet_info.availability_from as in_availability_window,
    coalesce(jobs.first_row, orders.order_row) as job
from recent as orders
cross join fleet_info
inner join stg_assets as assets on orders.asset_no = assets.asset_no
left join jobs on orders.asset_no = jobs.asset_no and orders.order_id = jobs.order_id
window
    earlier as (
        partition by orders.asset_no, orders.kind order by orders.started_at, orders.ended_at
        rows between unbounded preceding and 1 preceding
    )
