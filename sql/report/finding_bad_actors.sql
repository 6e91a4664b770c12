-- One row per family with bad actors that still fail, and not for their age. Those that have left
-- count only where the whole fleet has.
with
sizes as (
    select
        family,
        count(*) as assets
    from bad_actors
    group by family
)

select
    actors.family,
    sizes.assets,
    span.any_in_service,
    list(
        actors.asset_id
        order by
            actors.excess_cost desc nulls last, actors.excess_hours desc nulls last,
            actors.recent_failures desc, actors.asset_id asc
    ) as names,
    bool_or(joining.family is not null) as joined_over_time,
    sum(actors.failures)::bigint as failures,
    fsum(actors.expected) as expected,
    fsum(actors.excess_cost) as money,
    fsum(actors.excess_hours) as hours,
    sum(actors.recent_failures)::bigint as count
from report_bad_actors as actors
cross join int_loss_span as span
inner join sizes on actors.family = sizes.family
left join int_joining_families as joining on actors.family = joining.family
where
    actors.still_bad and (actors.in_service or not span.any_in_service)
    and not coalesce(starts_with(actors.note, 'Its age'), false)
group by all
