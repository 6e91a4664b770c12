-- One row per family and component. `failures` are the log's, first lives' included.
with
exposure as (
    select
        family,
        component,
        count(*) filter (observed_from < observed_until) as assets,
        coalesce(
            nullif(fsum(operating_hours) filter (on_meter), 0)
            / fsum(hours_between(observed_from, observed_until)),
            nullif(favg(duty) filter (observed_from < observed_until), 0),
            nullif(favg(duty), 0)
        ) as mean_duty,
        fsum(hours_between(observed_from, observed_until)) as calendar_hours,
        fsum(operating_hours) as operating_hours
    from int_units
    group by all
),

events as (
    select
        outages.family,
        outages.component,
        count(*) filter (outages.failure) as failures,
        -- Laplace: with no trend, each failure is uniform over its asset's operating time.
        fsum(
            (coalesce(outages.started_hours / nullif(clocks.operating_hours, 0), 0.5) - 0.5)
            * hours_between(assets.observed_from, assets.observed_until)
        ) filter (outages.failure) / sqrt(
            fsum(hours_between(assets.observed_from, assets.observed_until) ** 2 / 12)
            filter (outages.failure)
        ) as trend_score
    from int_clocked_outages as outages
    inner join int_clocks as clocks on outages.asset_no = clocks.asset_no
    inner join stg_assets as assets on outages.asset_no = assets.asset_no
    group by all
),

lives as (
    select
        family,
        component,
        max(coalesce(failed_by_hours, age_hours)) as oldest_age_hours,
        fsum((age_hours - entry_hours) * count) as covered_hours
    from int_lives
    group by all
),

listed as (
    select
        family,
        component,
        sum(count) filter (failed) as failures,
        fsum((age_hours - entry_hours) * count) as covered_hours
    from stg_lifetimes
    group by all
)

select
    coalesce(exposure.family, lives.family) as family,
    coalesce(exposure.component, lives.component) as component,
    coalesce(exposure.assets, 0) as assets,
    coalesce(exposure.mean_duty, 1) as mean_duty,
    coalesce(exposure.calendar_hours, 0) as calendar_hours,
    coalesce(exposure.operating_hours, 0) as operating_hours,
    coalesce(events.failures, 0) as failures,
    events.trend_score,
    lives.oldest_age_hours,
    greatest(lives.covered_hours - coalesce(listed.covered_hours, 0), 0)
    / nullif(exposure.operating_hours, 0) as covered_share,
    -- A fit that rests mostly on a lifetimes file does not suffer from what the log drops.
    coalesce(events.failures > coalesce(listed.failures, 0) and covered_share < 0.5, false)
        as lives_cover_too_little
from exposure
full join lives on exposure.family = lives.family and exposure.component = lives.component
left join events on exposure.family = events.family and exposure.component = events.component
left join listed on lives.family = listed.family and lives.component = listed.component
