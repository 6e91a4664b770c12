-- One row per stretch without orders, near an end of a family's window, that dwarfs its other gaps.
with
marks as (
    select
        family,
        [first_day] || days || [last_day] as days
    from int_family_logs
),

steps as (
    select
        family,
        len(days) - 1 as gaps,
        unnest(days[:-2]) as since,
        unnest(days[2:]) as until,
        unnest(range(1, len(days))) as place
    from marks
),

gaps as not materialized (
    select
        *,
        until - since as days,
        -- A mistyped date stands alone, so the stretch may be the second or third from an end.
        least(place, gaps + 1 - place) <= least(3, 1 + gaps // 8) as near_an_end,
        2 * place > gaps + 1 as at_end
    from steps
),

usual as (
    select
        family,
        avg(days) as mean_days,
        max(days) as longest_days
    from gaps
    where not near_an_end
    group by family
    having count(*) >= 2
),

-- While most of a family is yet to be installed, or already retired, it is rightly quiet.
end_gaps as (
    select
        gaps.family,
        gaps.since,
        gaps.until,
        gaps.days,
        gaps.at_end,
        avg(shared_hours(assets.observed_from, assets.observed_until, gaps.since, gaps.until)) / 24
            as days_per_asset
    from gaps
    inner join stg_assets as assets on gaps.family = assets.family
    where gaps.near_an_end and assets.observed_from < assets.observed_until
    group by all
)

select
    gaps.family,
    gaps.since,
    gaps.until,
    gaps.days,
    gaps.at_end,
    usual.mean_days
from end_gaps as gaps
inner join usual on gaps.family = usual.family
where gaps.days_per_asset > greatest(10 * usual.mean_days, 2 * usual.longest_days, 14)
