-- One row per stretch in which an asset was down, clipped to its window. Overlaps count once.
with
orders as not materialized (
    select
        asset_no,
        started_at,
        ended_at,
        rowid as order_row
    from int_orders
),

crowded as (
    select orders.*
    from orders
    semi join int_crowded_orders on orders.order_row = int_crowded_orders.order_row
),

marked as (
    select
        asset_no,
        ended_at,
        -- Each order keeps only the part that no earlier order covers.
        greatest(
            started_at,
            max(ended_at) over (
                partition by asset_no order by started_at, ended_at
                rows between unbounded preceding and 1 preceding
            )
        ) as uncovered_from
    from crowded
    union all
    select
        orders.asset_no,
        orders.ended_at,
        orders.started_at as uncovered_from
    from orders
    anti join int_crowded_orders on orders.order_row = int_crowded_orders.order_row
)

select
    assets.asset_no,
    assets.family,
    greatest(marked.uncovered_from, assets.observed_from) as down_from,
    least(marked.ended_at, assets.observed_until) as down_until
from marked
inner join stg_assets as assets on marked.asset_no = assets.asset_no
where down_from < down_until
