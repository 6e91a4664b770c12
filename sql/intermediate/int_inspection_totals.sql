-- One row per family and component: its inspections, what they found, and how often they come.
with
findings as (
    select
        *,
        lag(started_at) over (partition by asset_no, component order by started_at) as previous_at
    from int_findings
)

select
    groups.family,
    groups.component,
    any_value(groups.calendar_hours) as observed_hours,
    any_value(groups.failures) as failures,
    count(findings.started_at) as inspections,
    count(findings.started_at) - count(findings.finding) as without_finding,
    count(*) filter (findings.finding = 'ok') as found_nothing,
    count(*) filter (findings.finding = 'failed') as found_failed,
    coalesce(sum(findings.defects), 0)::bigint as defects_found,
    list(hours_between(findings.previous_at, findings.started_at))
    filter (findings.previous_at is not null) as gap_hours
from int_groups as groups
left join findings on groups.family = findings.family and groups.component = findings.component
group by all
