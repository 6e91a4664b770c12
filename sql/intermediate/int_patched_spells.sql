-- One row per spell of running where repairs only patch, in age since the overhaul or installation.
-- It has the columns of int_lives, but for the asset's id.
with
aged as (
    select
        spell.family,
        spell.component,
        spell.asset_no,
        if(clocks.renewed_by = 'nothing', spell.nothing_entry_hours, spell.preventive_entry_hours)
            as entry_hours,
        if(clocks.renewed_by = 'nothing', spell.nothing_age_hours, spell.preventive_age_hours)
            as age_hours,
        null::double as failed_by_hours,
        spell.failed,
        1 as count,
        spell.after_repair,
        spell.since_hours
    from int_spells as spell
    inner join int_renewing_clocks as clocks
        on spell.family = clocks.family and spell.component = clocks.component
    where clocks.renewed_by in ('preventive', 'nothing')
)

select * from aged
where age_hours > entry_hours or (failed and age_hours = entry_hours and age_hours > 0)
