-- One row per asset and component, numbered from 0 so that each group's units stand together.
select
    units.asset_id,
    units.asset_no,
    units.family,
    units.component,
    assets.asset,
    places.place as group_place,
    row_number() over (order by places.place, assets.asset) - 1 as unit
from int_units as units
inner join int_forecast_register as assets on units.asset_no = assets.asset_no
inner join int_forecast_groups as places
    on units.family = places.family and units.component = places.component
