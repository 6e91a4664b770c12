-- One row per meter reading, slips included. An asset that is new to the log starts at 0.
-- A view, since there can be millions.
select
    register.asset,
    epoch_hours(readings.read_at) as read_at,
    readings.reading
from int_meter_readings as readings
inner join int_forecast_register as register on readings.asset_id = register.asset_id
union all
select
    register.asset,
    register.installed_at as read_at,
    0 as reading
from int_forecast_register as register
inner join int_meter_readings as readings on register.asset_id = readings.asset_id
where register.installed_at = register.observed_from
group by register.asset, register.installed_at
having epoch_hours(min(readings.read_at)) > register.installed_at
