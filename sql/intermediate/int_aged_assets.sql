-- One row per asset of known age that was observed, with its ages at the edges of its window: on
-- the calendar, and on its operating clock. `place` counts a family's assets from 0.
select
    assets.family,
    assets.asset_id,
    assets.asset_no,
    row_number() over (partition by assets.family order by assets.asset_no) - 1 as place,
    assets.installed_at,
    hours_between(assets.installed_at, assets.observed_from) as entry_hours,
    hours_between(assets.installed_at, assets.observed_until) as exit_hours,
    greatest(age_at(0, clocks.installed_hours), 0) as clock_entry_hours,
    clock_entry_hours + greatest(clocks.operating_hours, 0) as clock_exit_hours
from stg_assets as assets
inner join int_clocks as clocks on assets.asset_no = clocks.asset_no
where assets.installed_at is not null and assets.observed_from < assets.observed_until
