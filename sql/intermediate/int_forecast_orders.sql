-- One row per line of an order as it was recorded, with the fields of `Lines`.
select
    register.asset,
    orders.component,
    orders.stopped,
    orders.kind = 'corrective' as is_corrective,
    orders.kind = 'preventive' as is_preventive,
    epoch_hours(orders.started_at) as began_at,
    coalesce(is_corrective and orders.finding = 'ok', false) as found_nothing,
    is_corrective and not found_nothing and began_at >= register.observed_from as is_failure,
    if(orders.order_id is null, 0, hash(orders.order_id, found_nothing) >> 1)::bigint as order_key,
    -- A call that found nothing must not hide the failure that a later line finds.
    if(
        orders.stopped and not found_nothing,
        coalesce(orders.downtime_hours, limits.limit_hours, 0),
        0
    ) as hours,
    (epoch_us(orders.started_at) + round(hours * 3.6e9)::bigint) / 3.6e9 as ended_at,
    coalesce(if(hours > 0, began_at + limits.limit_hours, null), 'inf') as doubted_at,
    orders.start_is_bare_date and orders.length_is_stated and hours > 0 as queued
from stg_work_orders as orders
inner join int_forecast_register as register on orders.asset_no = register.asset_no
left join int_stop_limits as limits on orders.rowid = limits.order_row
where
    orders.happened and orders.kind <> 'ignore'
    and began_at < least(register.retired_at, register.log_until)
