-- One row per order that counts: it has happened, and it touches its asset's window.
-- An order with no known end, or one that did not stop the asset, ends when it starts.
with
measured as not materialized (
    select
        orders.* exclude (downtime_hours, still_down),
        case
            when not orders.stopped then 0
            when long_stops.disbelief is null then orders.downtime_hours
        end as downtime_hours,
        orders.still_down and long_stops.disbelief is null as still_down
    from stg_work_orders as orders
    left join int_long_stops as long_stops on orders.rowid = long_stops.order_row
    where
        orders.happened and orders.kind <> 'ignore' and orders.observed_from < orders.observed_until
),

lengths as not materialized (
    select
        *,
        -- Not from ended_at, which is an hour off where the clocks changed meanwhile.
        coalesce(round(downtime_hours * 3.6e9)::bigint, 0) as microseconds,
        start_is_bare_date and length_is_stated and microseconds > 0 as queued
    from measured
),

-- Stops with a length and a bare date follow one another from the start of that day.
placed as (
    select * from lengths
    where not queued
    union all
    select
        * replace (
            started_at + to_microseconds((sum(microseconds) over that_day - microseconds)::bigint)
                as started_at
        )
    from lengths
    where queued
    window
        that_day as (
            partition by asset_no, started_at
            -- Not the order of the rows, which an export may change.
            order by order_id, kind, microseconds, component, finding, cost
            rows unbounded preceding
        )
)

select
    order_id,
    asset_no,
    family,
    component,
    cause,
    kind,
    started_at,
    started_at + to_microseconds(microseconds) as ended_at,
    downtime_hours,
    stopped,
    still_down,
    queued,
    cost,
    finding,
    defects,
    started_at >= observed_from as starts_in_window
from placed
where started_at + to_microseconds(microseconds) >= observed_from and started_at < observed_until
