-- One row per asset, subfamily and family over the availability window: sums first, then ratios.
with
periods as (
    select
        assets.asset_id,
        assets.asset_no,
        assets.family,
        assets.subfamily,
        assets.duty,
        greatest(assets.observed_from, fleet_info.availability_from) as since,
        assets.observed_until as until
    from stg_assets as assets
    cross join fleet_info
),

down as (
    select
        periods.asset_no,
        fsum(shared_hours(spans.down_from, spans.down_until, periods.since, periods.until)) as hours
    from int_downtime as spans
    inner join periods on spans.asset_no = periods.asset_no and spans.down_until > periods.since
    group by all
),

repairs as (
    select
        periods.asset_no,
        count(*) filter (outages.failure) as failures,
        count(*) as removals,
        count(outages.downtime_hours) as timed,
        fsum(outages.downtime_hours) as hours
    from int_outages as outages
    inner join periods
        on outages.asset_no = periods.asset_no and outages.started_at >= periods.since
    where outages.component = '(all)' and outages.kind = 'corrective'
    group by all
),

per_asset as (
    select
        periods.*,
        greatest(hours_between(periods.since, periods.until), 0) as calendar_hours,
        least(coalesce(down.hours, 0), calendar_hours) as down_hours,
        repairs.failures,
        repairs.removals,
        repairs.timed as timed_repairs,
        repairs.hours as repair_hours
    from periods
    left join down on periods.asset_no = down.asset_no
    left join repairs on periods.asset_no = repairs.asset_no
),

sums as (
    select
        family,
        subfamily,
        asset_id,
        case grouping(subfamily, asset_id)
            when 0 then 'asset' when 1 then 'subfamily' else 'family'
        end as level,
        count(*) filter (calendar_hours > 0) as assets,
        fsum(calendar_hours) as calendar_hours,
        fsum(calendar_hours * duty) as use_hours,
        fsum((calendar_hours - down_hours) * duty) as up_hours,
        least(fsum(down_hours), fsum(calendar_hours)) as down_hours,
        coalesce(sum(failures), 0) as failures,
        sum(removals) as removals,
        fsum(repair_hours) / nullif(sum(timed_repairs), 0) as mean_repair_hours
    from per_asset
    group by grouping sets ((family, subfamily, asset_id), (family, subfamily), (family))
)

select
    sums.level,
    sums.family,
    sums.subfamily,
    sums.asset_id,
    sums.assets,
    sums.use_hours,
    if(gaps.has_orders, sums.failures, null) as failures,
    if(sums.assets = 0, 'Not observed within the availability window.', gaps.reason) as note,
    if(note is null, sums.down_hours, null) as downtime_hours,
    1 - downtime_hours / sums.calendar_hours as availability,
    sums.use_hours / (sums.use_hours + downtime_hours) as use_availability,
    sums.up_hours / nullif(sums.failures, 0) as mtbf_hours,
    sums.up_hours / nullif(sums.removals, 0) as mtbur_hours,
    sums.mean_repair_hours as mttr_hours
from sums
inner join int_downtime_gaps as gaps on sums.family = gaps.family
