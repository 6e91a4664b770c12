-- One row per failure, inspection or end of observation that follows an inspection of its asset,
-- for pooled_defects. A failure at the instant of an inspection came before it.
with
wanted as (
    select
        family,
        component
    from int_policy_subjects
    where pools_defects
),

inspections as (
    select * from int_findings
    where (family, component) in (select wanted.* from wanted)
),

events as (
    select * from int_outages
    where failure and (family, component) in (select wanted.* from wanted)
    union all by name
    select
        *,
        false as failure,
        true as is_inspection
    from inspections
    union all by name
    select distinct
        inspections.family,
        inspections.component,
        inspections.asset_no,
        assets.observed_until as started_at,
        false as failure
    from inspections
    inner join stg_assets as assets on inspections.asset_no = assets.asset_no
)

select
    family,
    component,
    failure,
    defects,
    hours_between(
        lag(if(is_inspection, started_at, null) ignore nulls)
            over (partition by asset_no, component order by started_at, is_inspection nulls first),
        started_at
    ) as since_inspection_hours
from events
qualify since_inspection_hours is not null
