-- One row per inspection of an asset, for each component with an inspection policy that it covers.
-- Orders that start together are one inspection. A NULL finding is unknown, which is not 'ok'.
with
wanted as (
    select distinct
        family,
        component
    from int_policy_subjects
    where inspects
),

inspections as (
    select
        family,
        component,
        asset_no,
        started_at,
        ended_at,
        case
            when finding = 'failed' then 'failed'
            when defects > 0 or finding = 'defect' then 'defect'
            when defects = 0 or finding = 'ok' then 'ok'
        end as outcome,
        coalesce(defects, (outcome = 'defect')::int) as defects_found
    from int_orders
    where kind = 'inspection' and starts_in_window
),

-- Many sites name a component only when they find something on it. One whose inspections
-- regularly find nothing has a round of its own instead.
own_rounds as (
    select
        family,
        component
    from inspections
    where component is not null
    group by all
    having count(*) filter (outcome = 'ok' or outcome is null) >= 0.1 * count(*)
),

general_inspections as (
    select inspections.*
    from inspections
    anti join own_rounds
        on inspections.family = own_rounds.family and inspections.component = own_rounds.component
    qualify bool_or(inspections.component is null) over (partition by inspections.family)
),

covered as (
    select
        * exclude (component),
        '(all)' as component
    from inspections
    where (family, '(all)') in (select wanted.* from wanted)
    union all by name
    select *
    from inspections
    where component <> '(all)' and (family, component) in (select wanted.* from wanted)
    union all by name
    select
        wanted.component,
        general.family,
        general.asset_no,
        general.started_at,
        general.ended_at,
        -- What was found on no named component may or may not have been on this one.
        case
            when general.component is null and general.outcome <> 'ok' then null
            when general.outcome is not null then 'ok'
        end as outcome,
        0 as defects_found
    from wanted
    anti join own_rounds
        on wanted.family = own_rounds.family and wanted.component = own_rounds.component
    inner join general_inspections as general
        on wanted.family = general.family and wanted.component is distinct from general.component
    where wanted.component <> '(all)'
)

select
    family,
    component,
    asset_no,
    started_at,
    max(ended_at) as ended_at,
    case
        when bool_or(outcome = 'failed') then 'failed'
        when bool_or(outcome = 'defect') then 'defect'
        when bool_or(outcome = 'ok') then 'ok'
    end as finding,
    if(finding is null, null, sum(defects_found))::double as defects
from covered
group by family, component, asset_no, started_at
