-- One row per asset in a register or an order, with the window in which it is observed.
with
registered as (
    select
        asset_names.shown as asset_id,
        family_names.shown as family,
        subfamily_names.shown as subfamily,
        register.* exclude (asset_id, family, subfamily)
    from input_assets as register
    inner join stg_spellings as asset_names
        on register.asset_id = asset_names.name and asset_names.kind = 'asset'
    inner join stg_spellings as family_names
        on register.family = family_names.name and family_names.kind = 'family'
    left join stg_spellings as subfamily_names
        on register.subfamily = subfamily_names.name and subfamily_names.kind = 'subfamily'
    qualify row_number() over (
        partition by asset_names.shown
        order by register.listed desc, register.file desc, register.line desc
    ) = 1
),

as_spelled as (
    select
        orders.asset_id,
        orders.family,
        count(*) as orders,
        min(orders.started_at) filter (orders.kind <> 'ignore') as first_order_at,
        max(
            case
                when orders.kind = 'ignore' then null
                when has_happened(orders.started_at, orders.ingested_on, fleet_info.window_end)
                    then if(orders.still_down, fleet_info.window_end, orders.started_at)
            end
        ) as last_order_at
    from input_work_orders as orders
    cross join fleet_info
    group by all
),

families_in_orders as (
    select
        asset_names.shown as asset_id,
        family_names.shown as family,
        sum(as_spelled.orders) as orders,
        min(as_spelled.first_order_at) as first_order_at,
        max(as_spelled.last_order_at) as last_order_at
    from as_spelled
    inner join stg_spellings as asset_names
        on as_spelled.asset_id = asset_names.name and asset_names.kind = 'asset'
    left join stg_spellings as family_names
        on as_spelled.family = family_names.name and family_names.kind = 'family'
    group by all
),

unregistered as (
    select
        asset_id,
        coalesce(
            first(family order by orders desc, family asc) filter (family is not null), '(unknown)'
        ) as family,
        -- Orders that do not count are no proof that the asset was running.
        count(last_order_at) > 0 as known_to_run
    from families_in_orders
    where asset_id not in (select registered.asset_id from registered)
    group by asset_id
),

known as (
    select
        *,
        true as known_to_run
    from registered
    union all by name
    select * from unregistered
),

ordered as (
    select
        asset_id,
        min(first_order_at) as first_order_at,
        max(last_order_at) as last_order_at
    from families_in_orders
    group by asset_id
),

dated as (
    select
        known.*,
        numbers.asset_no,
        coalesce(families.observed_from, run_settings.observed_from) as log_from,
        least(families.observed_until, fleet_info.window_end) as log_until,
        coalesce(families.first_life, run_settings.first_life) as first_life,
        families.replacement_cost as family_replacement_cost,
        families.base_life_hours,
        families.meter_unit,
        fleet_info.window_end,
        ordered.first_order_at,
        greatest(ordered.last_order_at, tallies.last_read_at) as last_seen_at,
        coalesce(families.retire_after_hours, run_settings.retire_after_hours)
            as longest_silence_hours,
        coalesce(
            known.retired_on is null
            and hours_between(last_seen_at, log_until) >= longest_silence_hours,
            false
        ) as retired_by_silence,
        if(retired_by_silence, last_seen_at::date, known.retired_on) as left_on,
        -- A bare date of retirement means the end of that day.
        left_on + to_days((left_on = left_on::date)::int) as retired_at
    from known
    cross join fleet_info
    cross join run_settings
    inner join stg_asset_numbers as numbers on known.asset_id = numbers.asset_id
    left join ordered on known.asset_id = ordered.asset_id
    left join stg_reading_tallies as tallies on known.asset_id = tallies.asset_id
    left join family_settings as families on name_key(known.family) = families.family_key
)

select
    asset_id,
    asset_no,
    family,
    subfamily,
    installed_on as installed_at,
    left_on::date as retired_on,
    retired_at,
    retired_by_silence,
    longest_silence_hours as retire_after_hours,
    first_order_at,
    last_seen_at,
    greatest(log_from, installed_on) as observed_from,
    -- An asset that was never observed has a window of no length.
    greatest(observed_from, if(known_to_run, least(log_until, retired_at), null)) as observed_until,
    coalesce(installed_on >= log_from or first_life = 'truncated', false)
    and installed_on is not null as first_life_known,
    shifts,
    coalesce(shifts / 3, 1) as duty,
    meter_unit,
    intensity,
    maintenance_level,
    base_life_hours,
    file is not null as registered,
    coalesce(listed, true) as listed,
    known_to_run
    and coalesce(listed, true)
    and coalesce(installed_on < window_end, true)
    and coalesce(retired_at > window_end, true) as in_service,
    coalesce(replacement_cost, family_replacement_cost) as replacement_cost,
    coalesce(lateness_weight, 1) as lateness_weight
from dated
