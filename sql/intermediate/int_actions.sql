-- One row per family, component and kind of action that its log shows.
-- Inspection orders of one asset that start together are one inspection.
-- A cost of exactly 0 was not recorded.
with
inspection_orders as (
    select * replace ('(all)' as component)
    from int_orders
    where kind = 'inspection'
    union all
    select *
    from int_orders
    where kind = 'inspection' and component is not null
),

actions as (
    select
        family,
        component,
        kind,
        nullif(cost, 0) as cost,
        downtime_hours
    from int_outages
    where starts_in_window and has_own_order
    union all
    select
        family,
        component,
        kind,
        nullif(fsum(cost), 0) as cost,
        max(downtime_hours) filter (not (still_down and stopped)) as downtime_hours
    from inspection_orders
    where starts_in_window
    group by family, component, kind, asset_no, started_at
)

select
    family,
    component,
    kind,
    count(*) as actions,
    count(cost) as priced,
    count(downtime_hours) as timed,
    -- Parallel sums differ in their last bits from run to run, and a flat optimum magnifies that.
    round(favg(cost), 8) as mean_cost,
    round(favg(downtime_hours), 8) as mean_downtime_hours,
    median(cost) as median_cost,
    quantile_disc(cost, 0.95) as high_cost,
    max(cost) as greatest_cost,
    max(downtime_hours) as greatest_downtime_hours
from actions
group by all
