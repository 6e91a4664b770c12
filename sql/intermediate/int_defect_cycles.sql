-- One row per event in a renewal cycle whose start is known, for single_component and
-- hidden_failure. `event` is a code of models.delay_time.cycles.Event, and all but 0 end the cycle.
with
events as (
    select
        *,
        case finding when 'ok' then 0 when 'defect' then 1 else 3 end as event
    from int_findings
    where finding is not null
    union all by name
    select
        *,
        if(failure, 2, 4) as event
    from int_outages
    union all by name
    select
        *,
        observed_until as started_at,
        observed_until as ended_at,
        4 as event
    from int_units
    union all by name
    -- The inspections of a component installed before the log begins are unknown.
    select
        *,
        installed_at as started_at,
        installed_at as ended_at,
        5 as event
    from int_units
    where installed_at >= observed_from
),

wanted as (
    select events.*
    from events
    semi join int_policy_subjects as subjects
        on
            events.family = subjects.family and events.component = subjects.component
            and subjects.inspects and not subjects.pools_defects
),

aged as (
    select
        *,
        hours_between(max(if(event <> 0, ended_at, null)) over earlier, started_at) as age_hours,
        coalesce(lag(event) over earlier = 3, false) as follows_failed_finding
    from wanted
    -- At one instant: the installation, failures, what the inspection found, planned renewals.
    window earlier as (
        partition by asset_no, component
        order by started_at, list_position([5, 3, 2, 1, 0, 4], event)
        rows between unbounded preceding and 1 preceding
    )
)

select
    family,
    component,
    asset_no,
    started_at,
    event::bigint as event,
    age_hours,
    follows_failed_finding
from aged
where age_hours > 0 and event <> 5
