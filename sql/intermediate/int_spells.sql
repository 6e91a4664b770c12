-- One row per spell of running: up to each outage, and from the last one to the window's end.
-- Its ages are on four clocks, each named for what renews, and NULL where that origin is unknown.
-- An age is below its entry where an outage reaches over an edge of the window.
with
stops as (
    select
        * exclude (family),
        false as is_last
    from int_clocked_outages
    union all by name
    select
        component,
        asset_no,
        observed_until as started_at,
        operating_hours as started_hours,
        false as failure,
        true as is_last
    from int_units
),

after_renewal as (
    select
        *,
        coalesce(lag(kind = 'corrective') over earlier, false) as after_repair,
        lag(ended_hours) over earlier as renewed_hours,
        max(if(kind = 'corrective', ended_hours, null)) over earlier as repaired_hours,
        max(if(kind = 'preventive', ended_hours, null)) over earlier as overhauled_hours
    from stops
    window
        earlier as (
            partition by asset_no, component order by started_at
            rows between unbounded preceding and 1 preceding
        )
),

origins as (
    select
        units.family,
        units.component,
        units.asset_id,
        units.asset_no,
        units.duty,
        units.in_service,
        units.observed_from < units.observed_until as observed,
        spell.failure as failed,
        spell.kind as ended_by,
        spell.after_repair,
        spell.is_last,
        spell.started_at as ended_at,
        coalesce(spell.renewed_hours, 0) as since_hours,
        spell.started_hours as until_hours,
        units.installed_hours,
        if(units.first_life_known, units.installed_hours, null) as new_hours,
        coalesce(spell.renewed_hours, new_hours) as renewed_hours,
        coalesce(spell.repaired_hours, new_hours) as repaired_hours,
        coalesce(spell.overhauled_hours, new_hours) as overhauled_hours
    from after_renewal as spell
    inner join int_units as units
        on spell.asset_no = units.asset_no and spell.component = units.component
)

select
    * exclude (installed_hours, new_hours, renewed_hours, repaired_hours, overhauled_hours),
    age_at(since_hours, renewed_hours) as both_entry_hours,
    age_at(until_hours, renewed_hours) as both_age_hours,
    age_at(since_hours, repaired_hours) as corrective_entry_hours,
    age_at(until_hours, repaired_hours) as corrective_age_hours,
    age_at(since_hours, overhauled_hours) as preventive_entry_hours,
    age_at(until_hours, overhauled_hours) as preventive_age_hours,
    age_at(since_hours, installed_hours) as nothing_entry_hours,
    age_at(until_hours, installed_hours) as nothing_age_hours
from origins
