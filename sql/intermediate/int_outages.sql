-- One row per outage of an asset or of a component: renewing orders that overlap or touch.
-- The lines of an order are one outage, and only the lines themselves are downtime.
-- One that is still going on has no known length.
with
marked as (
    select
        lines.*,
        spans.order_id as shared_order_id,
        max(coalesce(spans.last_ended_at, lines.ended_at)) over earlier as busy_until,
        greatest(lines.started_at, max(lines.ended_at) over earlier) as uncovered_from,
        coalesce(lines.started_at > busy_until, true)
        -- Stops on a bare date touch only because they were put end to end.
        or (lines.queued and lines.started_at = busy_until) as opens_outage
    from int_renewals as lines
    left join int_order_spans as spans
        on
            lines.asset_no = spans.asset_no
            and lines.component = spans.component
            and lines.order_id = spans.order_id
            and spans.is_one_job
    where lines.is_crowded
    window
        earlier as (
            partition by lines.asset_no, lines.component
            order by lines.started_at asc, lines.ended_at desc
            rows between unbounded preceding and 1 preceding
        )
),

grouped as (
    select
        *,
        max(if(opens_outage, started_at, null))
            over (partition by asset_no, component order by started_at) as outage_started_at
    from marked
),

outages as (
    select
        family,
        component,
        asset_no,
        outage_started_at as started_at,
        max(ended_at) as ended_at,
        bool_or(kind = 'corrective' and started_at = outage_started_at) as is_corrective,
        bool_or(kind = 'corrective' and finding is distinct from 'ok') as found_fault,
        bool_and(starts_in_window) as starts_in_window,
        bool_or(own) as has_own_order,
        count(downtime_hours) > 0 and bool_and(own and not still_down)
            as length_known,
        sum(greatest(epoch_us(ended_at) - epoch_us(uncovered_from), 0)) / 3.6e9 as down_hours,
        count(*) filter (shared_order_id is null) + count(distinct shared_order_id) as orders,
        fsum(cost) filter (own) as cost
    from grouped
    group by family, component, asset_no, outage_started_at
    union all by name
    select
        family,
        component,
        asset_no,
        started_at,
        ended_at,
        kind = 'corrective' as is_corrective,
        coalesce(finding <> 'ok', true) as found_fault,
        starts_in_window,
        own as has_own_order,
        downtime_hours is not null and own and not still_down as length_known,
        hours_between(started_at, ended_at) as down_hours,
        1 as orders,
        if(own, cost, null) as cost
    from int_renewals
    where not is_crowded
)

select
    family,
    component,
    asset_no,
    started_at,
    ended_at,
    starts_in_window,
    has_own_order,
    if(is_corrective, 'corrective', 'preventive')::enum('corrective', 'preventive') as kind,
    is_corrective and found_fault and starts_in_window as failure,
    orders,
    cost,
    if(length_known, down_hours, null) as downtime_hours
from outages
