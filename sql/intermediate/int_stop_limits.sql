-- One row per stop that outlasted what was credible when it began, with that length.
-- The rule is that of int_long_stops, with the family's usual stop from earlier months alone.
-- Nobody could tell whether an open stop would get an end, so one with none lasts to its limit too.
-- Until there is a usual stop, no length is credible.
with
stops as not materialized (
    select
        rowid as order_row,
        family,
        started_at,
        downtime_hours,
        still_down
    from stg_work_orders
    where happened and kind <> 'ignore' and stopped
),

limits as (
    select
        families.family,
        coalesce(settings.longest_stop_hours, run_settings.longest_stop_hours) as longest_hours
    from (select distinct family from stg_assets) as families
    cross join run_settings
    left join family_settings as settings on name_key(families.family) = settings.family_key
),

months as (
    select
        family,
        date_trunc('month', started_at + to_seconds(3600 * downtime_hours)) as month,
        median(downtime_hours) as median_hours
    from stops
    where not still_down and downtime_hours is not null
    group by family, month
),

first_months as (
    select
        family,
        min(month) + interval 1 month as known_from
    from months
    group by family
),

suspects as (
    select
        stops.*,
        limits.longest_hours,
        stops.started_at >= first_months.known_from as has_usual
    from stops
    inner join limits on stops.family = limits.family
    left join first_months on stops.family = first_months.family
    where
        if(
            has_usual,
            coalesce(stops.downtime_hours > least(7 * 24, limits.longest_hours), true),
            stops.downtime_hours > 0
        )
),

-- A running median is slow, so it is taken only where it will be used.
usual as (
    select
        months.family,
        months.month,
        median(months.median_hours) over (partition by months.family order by months.month)
            as median_hours
    from months
    semi join suspects on months.family = suspects.family and suspects.has_usual
)

select
    suspects.order_row,
    if(
        usual.month is null,
        0,
        least(greatest(7 * 24, 20 * usual.median_hours), suspects.longest_hours)
    ) as limit_hours
from suspects
asof left join usual
    on suspects.family = usual.family and date_trunc('month', suspects.started_at) > usual.month
where coalesce(suspects.downtime_hours > limit_hours, true)
