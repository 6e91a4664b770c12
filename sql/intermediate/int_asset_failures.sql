-- One row per asset observed, with its failures, its use, and what its family's ageing expects.
with
-- Its window is cut into four pairs of equal halves. By chance alone, the squared difference
-- between two halves averages their sum; where failures come in bursts it is more.
eighths as (
    select
        outages.asset_no,
        least(greatest(floor(8 * outages.started_hours / clocks.operating_hours), 0), 7)::int
            as eighth
    from int_clocked_outages as outages
    inner join int_clocks as clocks on outages.asset_no = clocks.asset_no
    where outages.failure and outages.component = '(all)'
),

pairs as (
    select
        asset_no,
        count(*) as failures,
        sum(2 * (eighth % 2) - 1) as difference
    from eighths
    group by asset_no, eighth // 2
),

counted as (
    select
        asset_no,
        sum(failures) as failures,
        sum(difference ** 2) as swing,
        sum(2 * failures * (failures - 1)) as swing_variance
    from pairs
    group by asset_no
),

-- An asset with no installed_on is watched from the start, but may have come with its first order.
arrivals as (
    select
        assets.family,
        assets.asset_id,
        assets.asset_no,
        counted.failures,
        if(
            assets.installed_at is null and assets.first_order_at < assets.observed_until,
            greatest(assets.first_order_at, assets.observed_from),
            assets.observed_from
        ) as seen_from,
        hours_between(seen_from, assets.observed_until) as seen_hours,
        seen_hours / hours_between(assets.observed_from, assets.observed_until) as seen_share,
        -- From its family's first order: a whole log that starts late is another matter.
        hours_between(
            greatest(
                assets.observed_from, min(assets.first_order_at) over (partition by assets.family)
            ),
            assets.observed_until
        ) as logged_hours
    from stg_assets as assets
    left join counted on assets.asset_no = counted.asset_no
    where assets.observed_from < assets.observed_until
),

-- At a steady rate, all of an asset's failures would come so late once in a thousand.
joining as (
    select
        family,
        count(*) filter (seen_hours < logged_hours * 0.001 ** (1 / failures)) as late_assets
    from arrivals
    group by family
    having late_assets > greatest(0.1 * count(*), 1)
)

select
    arrivals.family,
    arrivals.asset_id,
    coalesce(counted.failures, 0)::double as failures,
    greatest(clocks.operating_hours, 0) as operating_hours,
    coalesce(counted.swing, 0)::double as swing,
    coalesce(counted.swing_variance, 0)::double as swing_variance,
    (ages.clock_exit_hours / fits.scale_hours) ** fits.shape
    - (ages.clock_entry_hours / fits.scale_hours) ** fits.shape as failures_by_age,
    -- Both are NULL unless the family's assets seem to have joined over time.
    joining.late_assets::double as late_assets,
    if(joining.family is null, null, greatest(clocks.operating_hours, 0) * arrivals.seen_share)
        as hours_since_joining
from arrivals
inner join int_clocks as clocks on arrivals.asset_no = clocks.asset_no
left join counted on arrivals.asset_no = counted.asset_no
left join joining on arrivals.family = joining.family
left join int_aged_assets as ages on arrivals.asset_no = ages.asset_no
left join ageing_fits as fits
    on arrivals.family = fits.family and fits.component = '(all)' and fits.trend <> 'steady'
