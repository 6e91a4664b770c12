-- One row per family that any table names, with its headline figures.
with
named as (
    select family from int_groups
    union
    select family from assets
    union
    select family from dispatch_reliability
    union
    select family from policies
    where family is not null
),

life as (
    select
        family,
        count(*) as assets,
        favg(remaining_years) as mean_remaining_years
    from int_ends_of_life
    group by family
),

advised as (
    select
        family,
        bool_or(status in ('ok', 'run_to_failure')) as advised
    from policies
    where recommended
    group by family
)

select
    named.family,
    coalesce(life.assets, 0) as assets,
    rounded(1 - measured.availability) as share_down,
    measured.note as availability_note,
    gaps.has_orders,
    hours_between(windows.since, windows.until) as window_hours,
    (windows.until - interval 1 microsecond)::date as last_day,
    if(windows.family is not null, measured.failures, null) as failures,
    rounded(measured.mtbf_hours) as mtbf_hours,
    rounded(measured.mttr_hours) as mttr_hours,
    rounded(life.mean_remaining_years) as remaining_years,
    rounded(if(models.distribution = 'exponential', 1, models.shape)) as shape,
    rounded(models.mean_life_hours) as mean_life_hours,
    coalesce(advised.advised, false) as advised
from named
left join family_availability as measured on named.family = measured.family
left join int_downtime_gaps as gaps on named.family = gaps.family
left join life on named.family = life.family
left join report_windows as windows on named.family = windows.family
left join int_life_models as models
    on
        named.family = models.family and models.component = '(all)' and models.status = 'ok'
        and not models.constant_rate
left join advised on named.family = advised.family
