-- One row per order that may have to be merged with another of its asset: they overlap or touch,
-- or it lies among the lines of one order. The rest, mostly nearly all, need no more sorting.
with
shared_ids as (
    select hash(order_id) as id_hash
    from int_orders
    -- Most logs repeat no id, and intake has found that out.
    where order_id is not null and exists (select 1 from repeated_ids)
    group by all
    having count(*) > 1
),

spans as (
    select
        asset_no,
        order_id,
        max(ended_at) as last_ended_at
    from int_orders
    where hash(order_id) in (select shared_ids.id_hash from shared_ids)
    group by all
),

reaches as (
    select
        orders.rowid as order_row,
        orders.asset_no,
        orders.started_at,
        coalesce(spans.last_ended_at, orders.ended_at) as reach
    from int_orders as orders
    left join spans on orders.order_id = spans.order_id and orders.asset_no = spans.asset_no
)

select order_row
from reaches
window
    earlier as (
        partition by asset_no order by started_at rows between unbounded preceding and 1 preceding
    )
qualify started_at <= max(reach) over earlier or lead(started_at) over earlier <= reach
