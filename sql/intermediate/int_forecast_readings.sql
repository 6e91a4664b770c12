-- One row per believed meter reading, on its asset's operating clock.
-- A view, since there can be millions.
select
    assets.asset,
    epoch_hours(pieces.read_at) as read_at,
    (pieces.use - clocks.use_at_entry) / clocks.meter_per_hour as use_hours
from int_meter_pieces as pieces
inner join int_forecast_register as assets on pieces.asset_id = assets.asset_id
inner join int_clocks as clocks on pieces.asset_id = clocks.asset_id
where clocks.on_meter and pieces.since = pieces.read_at
