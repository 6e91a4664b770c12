-- One row per outage, with its start and end on its asset's operating clock.
with
instants as (
    select distinct
        clocks.asset_id,
        outages.asset_no,
        unnest([outages.started_at, outages.ended_at]) as instant
    from int_outages as outages
    inner join int_clocks as clocks on outages.asset_no = clocks.asset_no
    where clocks.on_meter
),

metered as (
    select
        instants.*,
        (
            pieces.use + pieces.use_per_hour * hours_between(pieces.read_at, instants.instant)
            - clocks.use_at_entry
        ) / clocks.meter_per_hour as hours
    from instants
    asof join int_meter_pieces as pieces
        on instants.asset_id = pieces.asset_id and instants.instant >= pieces.since
    inner join int_clocks as clocks on instants.asset_no = clocks.asset_no
)

select
    outages.family,
    outages.component,
    outages.asset_no,
    outages.kind,
    outages.failure,
    outages.started_at,
    coalesce(at_start.hours, hours_between(assets.observed_from, outages.started_at) * assets.duty)
        as started_hours,
    coalesce(at_end.hours, hours_between(assets.observed_from, outages.ended_at) * assets.duty)
        as ended_hours
from int_outages as outages
inner join stg_assets as assets on outages.asset_no = assets.asset_no
left join metered as at_start
    on outages.asset_no = at_start.asset_no and outages.started_at = at_start.instant
left join metered as at_end
    on outages.asset_no = at_end.asset_no and outages.ended_at = at_end.instant
