-- One row per family with orders whose lines lie too far apart to be one job.
select
    'standing_orders' as code,
    spans.family as subject,
    format(
        'Orders whose lines start over 90 days apart: {:,}, such as {}. Their lines count as '
        || 'separate jobs. If they are one, check their dates.',
        count(distinct row(spans.asset_no, spans.order_id)),
        min(spans.order_id || ' on ' || numbers.asset_id)
    ) as message
from int_order_spans as spans
inner join stg_asset_numbers as numbers on spans.asset_no = numbers.asset_no
where not spans.is_one_job
group by spans.family
