-- One row per stop that is far longer than its family's usual, or than `longest_stop`.
-- `disbelief` says why its length is taken as unknown, and is NULL where it counts.
with
stops as not materialized (
    select
        orders.rowid as order_row,
        orders.* exclude (orders.description)
    from stg_work_orders as orders
    where orders.happened and orders.kind <> 'ignore' and orders.stopped
),

usual as (
    select
        family,
        median(downtime_hours) filter (not still_down) as median_hours
    from stops
    group by family
),

limits as (
    select
        usual.family,
        greatest(7 * 24, 20 * usual.median_hours) as outsized_hours,
        coalesce(families.longest_stop_hours, run_settings.longest_stop_hours) as longest_hours
    from usual
    cross join run_settings
    left join family_settings as families on name_key(usual.family) = families.family_key
),

long_stops as (
    select
        stops.*,
        stops.downtime_hours > limits.outsized_hours as outsized,
        -- An end is often the day when the paperwork was closed. A stated length was meant.
        outsized and not stops.length_is_stated and not stops.still_down as rests_on_end,
        stops.downtime_hours > limits.longest_hours as over_limit
    from stops
    inner join limits on stops.family = limits.family
    where outsized or over_limit
),

interrupted as (
    select distinct long_stops.order_row
    from long_stops
    inner join stops as later
        on
            long_stops.asset_no = later.asset_no
            and long_stops.started_at < later.started_at
            and long_stops.ended_at > later.started_at
            and coalesce(long_stops.order_id <> later.order_id, true)
    where
        long_stops.rests_on_end
        and later.kind = 'corrective'
        and later.finding is distinct from 'ok'
),

closings as (
    select date_trunc('minute', ended_at) as closed_at
    from long_stops
    where rests_on_end
    group by all
    having count(distinct row(asset_id, coalesce(order_id, order_row::varchar))) >= 5
)

select
    order_row,
    family,
    asset_id,
    started_at,
    ended_at,
    downtime_hours,
    file,
    line,
    ended_at >= observed_from and started_at < observed_until as in_window,
    case
        when over_limit then 'it is over longest_stop'
        when
            order_row in (select interrupted.order_row from interrupted)
            then 'the asset broke down again meanwhile'
        when
            rests_on_end
            and date_trunc('minute', ended_at) in (select closings.closed_at from closings)
            then 'it was closed in a batch'
    end as disbelief
from long_stops
