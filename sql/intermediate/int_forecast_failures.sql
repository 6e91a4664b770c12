-- One row per failure of a unit, as the log is cleaned today.
select
    units.unit,
    epoch_hours(outages.started_at) as began_at
from int_outages as outages
inner join int_forecast_units as units
    on outages.asset_no = units.asset_no and outages.component = units.component
where outages.failure
