-- One row per asset observed. Its days count back from as_of, and `gaps` are those from its first
-- day to its first failure and on to each next one, which is the shortest way to write them.
with
failed as (
    select
        asset_no,
        list_sort(list(started_at::date)) as days
    from int_outages
    where component = '(all)' and failure
    group by asset_no
)

select
    assets.family,
    assets.asset_id,
    fleet_info.as_of - assets.observed_from::date as first_day,
    greatest(fleet_info.as_of - (assets.observed_until - interval 1 second)::date, 0) as last_day,
    significant(actors.expected_failures, 3) as expected,
    significant(actors.relative_rate, 3) as relative_rate,
    list_transform(
        list_zip(coalesce(failed.days, []), [assets.observed_from::date] || failed.days, true),
        lambda pair: pair[1] - pair[2]  -- noqa: RF02
    ) as gaps
from bad_actors as actors
cross join fleet_info
inner join stg_assets as assets on actors.asset_id = assets.asset_id
left join failed on assets.asset_no = failed.asset_no
