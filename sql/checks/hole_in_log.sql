-- One row per long gap in the midst of a family's log. Unlike a quiet stretch, it changes no
-- forecast.
with
steps as (
    select
        family,
        unnest(days[:-42]) as earlier,
        unnest(days[21:-22]) as since,
        unnest(days[22:-21]) as until,
        unnest(days[42:]) as later
    from int_family_logs
    where len(days) >= 42
),

-- A hole outlasts the 20 days with orders before it, and the 20 after it.
gaps as (
    select
        logs.*,
        steps.since,
        steps.until
    from steps
    inner join int_family_logs as logs on steps.family = logs.family
    where
        steps.until - steps.since > greatest(steps.since - steps.earlier, steps.later - steps.until)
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
