-- One row per order on an asset of known age. Upkeep is its cost in the money of as_of, plus what
-- its downtime is worth.
-- A view, since it is as long as the log.
select
    orders.family,
    assets.place,
    hours_between(assets.installed_at, orders.started_at) as age_hours,
    orders.cost,
    orders.downtime_hours,
    coalesce(orders.cost, 0) * (1 + run_settings.inflation)
    ** (hours_between(orders.started_at, fleet_info.window_end) / 8760)
    + coalesce(orders.downtime_hours, 0) * run_settings.downtime_cost_per_hour as upkeep
from int_orders as orders
cross join run_settings
cross join fleet_info
inner join int_aged_assets as assets on orders.asset_no = assets.asset_no
where orders.starts_in_window
