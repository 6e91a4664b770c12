-- One row per family whose assets seem to have joined over time, with no installed_on to say so.
select distinct
    family,
    late_assets::bigint as late_assets
from int_asset_failures
where late_assets is not null
