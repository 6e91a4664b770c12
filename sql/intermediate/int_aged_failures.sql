-- One row per failure of an asset of known age, or of one of its components.
select
    outages.family,
    outages.component,
    assets.place,
    hours_between(assets.installed_at, outages.started_at) as age_hours,
    assets.clock_entry_hours + outages.started_hours as clock_age_hours
from int_clocked_outages as outages
inner join int_aged_assets as assets on outages.asset_no = assets.asset_no
where outages.failure
