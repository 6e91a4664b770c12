-- One row per accepted order, with its names settled and its asset's window.
select
    orders.order_id,
    -- Most readers filter on it, which is quicker on an enum. It sorts as the text would.
    orders.kind::enum('corrective', 'ignore', 'inspection', 'preventive', 'service') as kind,
    orders.started_at,
    orders.stopped,
    orders.still_down,
    orders.start_is_bare_date,
    orders.length_is_stated,
    if(orders.line > totals.first_line, null, orders.cost) as cost,
    orders.finding,
    orders.defects,
    orders.description,
    orders.meter_reading,
    orders.file,
    orders.line,
    assets.asset_id,
    assets.asset_no,
    assets.family,
    nullif(coalesce(component_names.shown, described.component), '(all)') as component,
    cause_names.shown as cause,
    has_happened(orders.started_at, orders.ingested_on, fleet_info.window_end) as happened,
    if(orders.still_down and happened, fleet_info.window_end, orders.ended_at) as ended_at,
    if(
        orders.still_down and happened,
        hours_between(orders.started_at, fleet_info.window_end),
        orders.downtime_hours
    ) as downtime_hours,
    assets.observed_from,
    assets.observed_until
from input_work_orders as orders
cross join fleet_info
inner join stg_spellings as asset_names
    on orders.asset_id = asset_names.name and asset_names.kind = 'asset'
inner join stg_assets as assets on asset_names.shown = assets.asset_id
left join stg_spellings as component_names
    on orders.component = component_names.name and component_names.kind = 'component'
left join stg_described_components as described on orders.description = described.description
left join stg_spellings as cause_names
    on orders.cause = cause_names.name and cause_names.kind = 'cause'
left join stg_repeated_totals as totals
    on
        orders.file = totals.file
        and orders.order_id = totals.order_id
        and orders.asset_id = totals.asset_id
