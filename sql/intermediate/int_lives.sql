-- One row per life from the log, and per row of a lifetimes file.
with
-- The log's silence about a group is no proof of survival where a file lists its lives.
only_listed as (
    select distinct
        listed.family,
        listed.component
    from stg_lifetimes as listed
    anti join int_outages as outages
        on
            listed.family = outages.family and listed.component = outages.component
            and outages.has_own_order
),

spells as not materialized (
    select
        spell.*,
        coalesce(clocks.renewed_by = 'corrective', false) as outlasts_preventive
    from int_spells as spell
    left join int_renewing_clocks as clocks
        on spell.family = clocks.family and spell.component = clocks.component
    anti join only_listed
        on spell.family = only_listed.family and spell.component = only_listed.component
),

-- Where preventive work renews nothing, a life runs on through it.
between_repairs as (
    select
        *,
        count(*) filter (after_repair)
            over (partition by asset_no, component order by ended_at) as repairs
    from spells
    where outlasts_preventive
),

logged as (
    select
        family,
        component,
        asset_id,
        asset_no,
        both_entry_hours as entry_hours,
        both_age_hours as age_hours,
        failed,
        after_repair,
        since_hours
    from spells
    where not outlasts_preventive
    union all
    select
        family,
        component,
        asset_id,
        asset_no,
        arg_min(corrective_entry_hours, ended_at) as entry_hours,
        arg_max(corrective_age_hours, ended_at) as age_hours,
        bool_or(failed) as failed,
        repairs > 0 as after_repair,
        min(since_hours) as since_hours
    from between_repairs
    group by family, component, asset_id, asset_no, repairs
)

select
    family,
    component,
    asset_id,
    asset_no,
    entry_hours,
    age_hours,
    null::double as failed_by_hours,
    failed,
    1 as count,
    after_repair,
    since_hours
from logged
where age_hours > entry_hours
union all
select
    family,
    component,
    asset_id,
    asset_no,
    entry_hours,
    age_hours,
    failed_by_hours,
    failed,
    count,
    false as after_repair,
    null as since_hours
from stg_lifetimes
