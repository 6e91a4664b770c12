-- One row for each of an asset's latest orders: as many of each as fit in 4 MB for the fleet, and
-- at least one. Its day counts back from as_of, and its kind is the first letter. `ordinal`
-- is its number among all the asset's orders, negated so that the latest sorts first.
with
orders as not materialized (
    select
        stg_work_orders.*,
        fleet_info.as_of
    from stg_work_orders
    cross join fleet_info
    where stg_work_orders.kind <> 'ignore' and stg_work_orders.started_at < fleet_info.window_end
),

histories as (
    select
        asset_no,
        count(*) as orders
    from orders
    group by asset_no
),

numbered as (select unnest(generate_series(1, orders)) as place from histories),

-- Those that would fit with no text. The rest need not be ranked, or written out to be measured.
places as (
    select place
    from numbered
    group by place
    qualify place = 1 or sum(28 * count(*)) over (order by place) <= 4e6
),

most as (select max(place) as place from places),

starts as (
    select
        asset_no,
        started_at,
        row_number() over (partition by asset_no order by started_at desc) as place
    from orders
),

latest as (
    select
        histories.asset_no,
        histories.orders,
        least(histories.orders, most.place) as last_place,
        starts.started_at as since
    from starts
    inner join histories on starts.asset_no = histories.asset_no
    cross join most
    where starts.place = last_place
),

written as (
    select
        orders.family,
        orders.asset_id as asset,
        row_number() over (
            partition by orders.asset_no
            order by orders.started_at desc, orders.file desc, orders.line desc
        ) as place,
        place - latest.orders - 1 as ordinal,
        orders.as_of - orders.started_at::date as day,
        left(orders.kind, 1) as kind,
        significant(orders.downtime_hours, 3) as hours,
        round(orders.cost)::bigint as cost,
        coalesce(orders.component, '') as part,
        concat_ws(': ', orders.cause, left(orders.description, 120)) as text
    from orders
    inner join latest on orders.asset_no = latest.asset_no and orders.started_at >= latest.since
    qualify place <= latest.last_place
),

sizes as (
    select
        place,
        sum(sum(28 + strlen(part) + strlen(text))) over (order by place) as bytes
    from written
    group by place
)

select * exclude (place)
from written
where place <= (
    select coalesce(max(sizes.place), 1) from sizes
    where sizes.bytes <= 4e6
)
