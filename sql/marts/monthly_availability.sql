-- One row per family and month of the whole window.
with
windows as (
    select
        family,
        observed_from,
        observed_until,
        count(*) as assets
    from stg_assets
    where observed_from < observed_until
    group by all
),

months as (
    select
        unnest(months_touched(min(observed_from), max(observed_until))) as month,
        month + interval 1 month as next_month
    from windows
),

observed as (
    select
        windows.family,
        months.month,
        fsum(windows.assets * shared_hours(
            windows.observed_from, windows.observed_until, months.month, months.next_month
        )) as hours
    from windows
    inner join months
        on windows.observed_from < months.next_month and windows.observed_until > months.month
    group by all
),

down_months as (
    select
        *,
        unnest(months_touched(down_from, down_until)) as month
    from int_downtime
    where down_until::date > last_day(down_from)
),

down_in_months as (
    select
        family,
        month,
        hours_in_month(down_from, down_until, month) as hours
    from down_months
    union all
    select
        family,
        date_trunc('month', down_from) as month,
        hours_between(down_from, down_until) as hours
    from int_downtime
    where down_until::date <= last_day(down_from)
),

down as (
    select
        family,
        month,
        fsum(hours) as hours
    from down_in_months
    group by all
),

failures as (
    select
        family,
        date_trunc('month', started_at) as month,
        count(*) as failures
    from int_outages
    where component = '(all)' and failure
    group by all
),

spending as (
    select
        family,
        date_trunc('month', started_at) as month,
        fsum(cost) as cost
    from int_orders
    where starts_in_window
    group by all
)

select
    observed.family,
    observed.month::date as month,
    observed.hours as calendar_hours,
    if(gaps.reason is null, least(coalesce(down.hours, 0), observed.hours), null) as downtime_hours,
    1 - downtime_hours / observed.hours as availability,
    if(gaps.has_orders, coalesce(failures.failures, 0), null) as failures,
    -- A month with no orders cost nothing, in a log that records costs.
    if(
        spending.month is null and count(spending.cost) over (partition by observed.family) > 0,
        0,
        spending.cost
    ) as cost
from observed
inner join int_downtime_gaps as gaps on observed.family = gaps.family
left join down on observed.family = down.family and observed.month = down.month
left join failures on observed.family = failures.family and observed.month = failures.month
left join spending on observed.family = spending.family and observed.month = spending.month
