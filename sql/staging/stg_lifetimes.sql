-- One row per row of a lifetimes file, with its names settled.
select
    family_names.shown as family,
    component_names.shown as component,
    numbers.asset_id,
    numbers.asset_no,
    lives.entry_hours,
    lives.age_hours,
    lives.failed_by_hours,
    lives.failed or lives.failed_by_hours is not null as failed,
    lives.count
from input_lifetimes as lives
inner join stg_spellings as family_names
    on lives.family = family_names.name and family_names.kind = 'family'
inner join stg_spellings as component_names
    on lives.component = component_names.name and component_names.kind = 'component'
left join stg_spellings as asset_names
    on lives.asset_id = asset_names.name and asset_names.kind = 'asset'
left join stg_asset_numbers as numbers on asset_names.shown = numbers.asset_id
