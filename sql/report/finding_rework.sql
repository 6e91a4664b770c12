-- One row per family in service whose repairs fail again at once, with what the recent repeats
-- took, less those that its life explains.
with
reworked as (
    select
        models.family,
        models.rework_share,
        models.trend <> 0 as has_trend,
        models.rework_hours / groups.mean_duty as within_hours
    from int_life_models as models
    inner join int_groups as groups
        on models.family = groups.family and models.component = groups.component
    semi join family_remaining_life as life on models.family = life.family
    where models.component = '(all)' and models.rework_share >= 0.05
),

failures as (
    select
        reworked.*,
        outages.cost,
        outages.downtime_hours,
        8760 / hours_between(span.since, span.until) as spans_a_year,
        hours_between(lag(outages.ended_at) over in_order, outages.started_at)
        <= reworked.within_hours as is_rework
    from outages
    inner join reworked on outages.family = reworked.family
    cross join int_loss_span as span
    where outages.failure and hours_between(outages.ended_at, span.since) <= reworked.within_hours
    window in_order as (partition by outages.asset_id order by outages.started_at)
    qualify outages.started_at >= span.since
)

select
    family,
    rework_share,
    has_trend,
    within_hours,
    least(rework_share * count(*), count_if(is_rework)) * spans_a_year as count,
    -- A repeat is often a smaller job than a first failure.
    nullif(count * fsum(cost) filter (is_rework) / count_if(is_rework), 0) as money,
    nullif(count * fsum(downtime_hours) filter (is_rework) / count_if(is_rework), 0) as hours
from failures
group by family, rework_share, has_trend, within_hours, spans_a_year
having bool_or(is_rework)
