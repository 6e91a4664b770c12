-- One row per family and component: what a block of a system takes from the log.
-- A view, as most fleets have no such block. The repairs are in no order: few groups are wanted.
with
repairs as (
    select
        family,
        component,
        list(downtime_hours) as repair_hours
    from int_outages
    where failure and downtime_hours is not null
    group by all
)

select
    lives.family,
    lives.component,
    lives.mtbf_hours as mean_life_hours,
    lives.note,
    coalesce(repairs.repair_hours, []) as repair_hours
from int_life_models as lives
left join repairs on lives.family = repairs.family and lives.component = repairs.component
