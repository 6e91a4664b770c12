-- One row per line of an order and what it renews: the asset as a whole, or a component.
-- A view, as only the outages read it.
with
renewing as not materialized (
    select
        orders.*,
        crowded.order_row is not null as is_crowded
    from int_orders as orders
    left join int_crowded_orders as crowded on orders.rowid = crowded.order_row
    where orders.kind in ('corrective', 'preventive')
),

scopes as (
    select
        *,
        '(all)' as renewed,
        true as own
    from renewing
    -- To the asset as a whole, a part's preventive order is a service.
    where stopped and (kind = 'corrective' or component is null)
    union all
    select
        *,
        component as renewed,
        true as own
    from renewing
    where component is not null
    union all
    -- An overhaul renews every component, but its price is not theirs.
    select
        renewing.*,
        components.component as renewed,
        false as own
    from renewing
    inner join int_components as components on renewing.family = components.family
    where renewing.stopped and renewing.kind = 'preventive' and renewing.component is null
)

select
    family,
    renewed as component,
    asset_no,
    order_id,
    own,
    is_crowded,
    kind,
    started_at,
    ended_at,
    starts_in_window,
    queued,
    still_down and stopped as still_down,
    downtime_hours,
    cost,
    finding
from scopes
