-- One row per family whose log opens nearly empty. Unlike a quiet stretch, it changes no forecast.
with
-- Recording began on the day up to which the log is furthest behind a quarter of its rate.
starts as (
    select
        family,
        first_day as since,
        last_day,
        orders_a_day,
        list_max([
            {
                'behind': orders_a_day / 4 * (days[n] - first_day) - list_sum(first_orders[:n - 1]),
                'until': days[n],
                'orders': list_sum(first_orders[:n - 1])
            }
            for n in range(2, len(first_orders) + 1)
        ]) as opening,
        opening['until'] as until,
        opening['orders'] as orders,
        until - since as span
    from int_family_logs
),

-- Assets that are new, or yet to come, are rightly quiet.
thin_starts as (
    select starts.*
    from starts
    inner join stg_assets as assets on starts.family = assets.family
    anti join int_quiet_stretches as quiet on starts.family = quiet.family and not quiet.at_end
    where
        starts.span >= greatest(5, 0.02 * (starts.last_day - starts.since))
        and starts.orders_a_day * starts.span > greatest(50, 10 * starts.orders)
        and assets.observed_from < assets.observed_until
    group by all
    having avg(coalesce(assets.installed_at < starts.since - 365, true)::int) > 0.5
),

-- A season or a shutdown would come again.
later_stretches as (
    select
        starts.family,
        starts.last_day - daily.day > starts.span as is_whole,
        sum(daily.orders) over (
            partition by starts.family order by daily.day - starts.since
            range between current row and span following  -- noqa: RF02
        ) - daily.orders as orders
    from thin_starts as starts
    inner join int_order_days as daily on starts.family = daily.family and starts.until <= daily.day
)

select
    'thin_start' as code,
    starts.family as subject,
    format(
        'The {:,} days before {} have {:,} of the {:,} orders that the log''s usual rate gives. '
        || 'Fits and availability count that time as running with hardly a failure. If recording '
        || 'began then, set observed_from = {} for this family.',
        starts.span, starts.until, starts.orders::bigint,
        round(starts.orders_a_day * starts.span)::bigint, starts.until
    ) as message
from thin_starts as starts
inner join later_stretches as later on starts.family = later.family and later.is_whole
group by all
having min(later.orders) > 3 * (any_value(starts.orders) + 1)
