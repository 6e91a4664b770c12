-- One row per asset observed, with its failures against its family's over the whole log.
with
-- A cost of exactly 0 was not recorded.
prices as (
    select
        family,
        favg(nullif(cost, 0)) as failure_cost
    from outages
    where failure
    group by family
)

select
    assets.asset_id,
    assets.family,
    counts.failures,
    rates.expected_failures,
    rates.relative_rate,
    rates.bad_actor,
    if(
        assets.in_service and prices.failure_cost > 0,
        greatest(rates.relative_rate - 1, 0) * rates.expected_failures * prices.failure_cost
        / (hours_between(assets.observed_from, assets.observed_until) / 8760),
        null
    ) as excess_cost_per_year,
    nullif(concat_ws(
        ' ',
        format(
            'Its age explains the excess: at that age the family''s rate gives {:.0f} failures.',
            rates.expected_at_age
        ),
        format(
            'Its family''s assets seem to have joined over time, with no installed_on. Counting '
            || 'each from its first order, the family''s rate gives this one {:.0f} failures.',
            counts.hours_since_joining * sum(counts.failures) over whole
            / nullif(sum(counts.hours_since_joining) over whole, 0)
        ),
        if(not gaps.has_orders, 'The log has no orders for its family.', null),
        if(counts.operating_hours = 0, 'Its meter shows no use, so it has no rate.', null),
        if(count(*) over whole = 1, 'It is alone in its family.', null),
        if(not assets.in_service, 'It is no longer in service.', null)
    ), '') as note
from stg_assets as assets
inner join int_asset_failures as counts on assets.asset_id = counts.asset_id
inner join int_asset_rates as rates on assets.asset_id = rates.asset_id
left join prices on assets.family = prices.family
left join int_downtime_gaps as gaps on assets.family = gaps.family
window whole as (partition by assets.family)
