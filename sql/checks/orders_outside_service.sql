-- One row per family with orders dated before an asset's installation or after its retirement.
select
    'orders_outside_service' as code,
    assets.family as subject,
    format(
        'Orders dated before installed_on or after retired_on do not count: {:,}, such as {} '
        || 'line {}. Check the dates in the register.',
        count(*),
        min((orders.file, orders.line))[1],
        min((orders.file, orders.line))[2]
    ) as message
from stg_work_orders as orders
inner join stg_assets as assets on orders.asset_no = assets.asset_no
where
    orders.happened
    and orders.kind <> 'ignore'
    and (orders.started_at < assets.installed_at or orders.started_at >= assets.retired_at)
group by assets.family
