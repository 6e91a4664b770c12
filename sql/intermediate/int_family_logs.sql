-- One row per family with orders that count: its window, and the days on which orders began.
with
windows as (
    select
        family,
        min(observed_from) as since,
        max(observed_until) as until
    from stg_assets
    where observed_from < observed_until
    group by family
)

select
    daily.family,
    windows.since::date as first_day,
    windows.until::date as last_day,
    list_sort(list(daily.day)) as days,
    -- On each of the first days.
    min_by(daily.orders, daily.day, 30) as first_orders,
    24 * sum(daily.orders) / hours_between(windows.since, windows.until) as orders_a_day
from int_order_days as daily
inner join windows on daily.family = windows.family
group by daily.family, windows.since, windows.until
