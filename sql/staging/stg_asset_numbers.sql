-- One row per asset that any input names, numbered in the order of the ids. The long tables are
-- joined, grouped and sorted by this number, which is several times quicker than by the id.
select
    shown as asset_id,
    row_number() over (order by shown)::int as asset_no
from stg_spellings
where kind = 'asset'
group by shown
