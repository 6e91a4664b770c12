-- One row per asset in service that has been silent for over a year, where at its own earlier rate
-- of orders that has under one chance in a thousand.
with
silent as (
    select
        *,
        hours_between(last_seen_at, observed_until) as silent_hours
    from stg_assets
    where in_service and silent_hours > 8760
),

ordered as (
    select
        asset_no,
        -- The orders of one day are mostly one visit.
        count(distinct started_at::date) as visits,
        max(started_at) as last_order_at
    from int_orders
    where starts_in_window and asset_no in (select silent.asset_no from silent)
    group by asset_no
)

select
    assets.asset_id,
    assets.last_seen_at,
    assets.silent_hours,
    -- The last visit only closes the time in which the others are counted.
    (ordered.visits - 1) * assets.silent_hours
    / nullif(hours_between(assets.observed_from, ordered.last_order_at), 0) as missed_visits
from silent as assets
inner join ordered on assets.asset_no = ordered.asset_no
where missed_visits > ln(1000)
