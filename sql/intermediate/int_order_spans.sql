-- One row per renewing order of several lines, and what it renews: from first start to last end.
select
    family,
    component,
    asset_no,
    order_id,
    min(started_at) as first_started_at,
    max(ended_at) as last_ended_at,
    -- Otherwise it is a standing order, or a number that was used again.
    hours_between(first_started_at, max(started_at)) <= 90 * 24 as is_one_job
from int_renewals
where is_crowded and order_id is not null
group by family, component, asset_no, order_id
having count(*) > 1
