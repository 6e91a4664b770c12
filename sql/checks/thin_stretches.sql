-- One row per opening of a family's log that is nearly empty, and per hole further in.
-- Unlike int_quiet_stretches, these change no forecast.
with
windows as (
    select
        family,
        min(observed_from) as since,
        max(observed_until) as until
    from stg_assets
    where observed_from < observed_until
    group by family
),

logs as (
    select
        daily.family,
        windows.since::date as first_day,
        windows.until::date as last_day,
        list_sort(list(daily.day)) as days,
        min_by(daily.orders, daily.day, 30) as first_orders,
        24 * sum(daily.orders) / hours_between(windows.since, windows.until) as orders_a_day
    from int_order_days as daily
    inner join windows on daily.family = windows.family
    group by daily.family, windows.since, windows.until
),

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
    from logs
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
),

-- A hole outlasts the 20 days with orders before it, and the 20 after it.
gaps as (
    select
        family,
        first_day,
        last_day,
        days,
        unnest([
            n for n in range(21, len(days) - 20)
            if days[n + 1] - days[n] > 20
            and days[n + 1] - days[n] > greatest(days[n] - days[n - 20], days[n + 21] - days[n + 1])
        ]) as place,
        days[place] as since,
        days[place + 1] as until
    from logs
),

-- The days with orders a year earlier and later: on a gap's dates, and as long before and after.
other_years as (
    select
        family,
        since,
        (until - since)::int as span,
        since + shift as lull,
        len(list_filter(days, lambda x: x > lull and x < lull + span)) as within,
        if(
            lull - span between first_day and last_day - span,
            len(list_filter(days, lambda x: x > lull - span and x <= lull)),
            null
        ) as earlier,
        if(
            lull + span between first_day and last_day - span,
            len(list_filter(days, lambda x: x >= lull + span and x < lull + 2 * span)),
            null
        ) as later
    from gaps
    cross join unnest([-365, 365]) as years (shift)
),

holes as (
    select
        gaps.family,
        gaps.since,
        gaps.until,
        gaps.last_day - gaps.until > gaps.since - gaps.first_day as is_early
    from gaps
    inner join stg_assets as assets on gaps.family = assets.family
    anti join other_years as seasons
        on
            gaps.family = seasons.family and gaps.since = seasons.since
            and 2 * seasons.within < least(seasons.earlier, seasons.later)
    group by all
    -- Not where the family had no assets.
    having
        max(shared_hours(assets.observed_from, assets.observed_until, gaps.since, gaps.until))
        >= hours_between(gaps.since, gaps.until)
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
union all
select
    'hole_in_log' as code,
    family as subject,
    format(
        'No orders from {} to {} ({:,} days), though they came often before and after. Fits, '
        || 'availability and forecasts count that time as running without failure. Unless the '
        || 'family stood idle, add the missing export{}.',
        since, until, until - since,
        -- A later start would otherwise discard most of the log.
        if(is_early, format(', or set observed_from = {} for it', until), '')
    ) as message
from holes
