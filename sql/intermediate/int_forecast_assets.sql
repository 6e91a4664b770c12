-- One row per asset, with the fields of `Assets` as they are today.
select
    register.asset_id,
    register.asset,
    greatest(register.observed_from, epoch_hours(trusted.since)) as observed_from,
    least(register.log_until, epoch_hours(least(assets.observed_until, trusted.until)))
        as observed_until,
    least(register.log_until, epoch_hours(trusted.until)) as log_until,
    register.installed_at,
    register.known_from,
    assets.in_service,
    register.registered,
    if(clocks.on_meter, groups.mean_duty, assets.duty) as duty,
    clocks.duty as pace
from int_forecast_register as register
inner join stg_assets as assets on register.asset_no = assets.asset_no
inner join int_clocks as clocks on assets.asset_no = clocks.asset_no
inner join int_groups as groups on assets.family = groups.family and groups.component = '(all)'
left join int_trusted_spans as trusted on assets.family = trusted.family
