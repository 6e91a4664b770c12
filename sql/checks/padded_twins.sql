-- One row if orders name assets that differ only by leading zeros, and no register settles it.
with unregistered as (
    select name_key(used.asset_id) as id
    from (select distinct input_work_orders.asset_id from input_work_orders) as used
    except
    select name_key(asset_id) as id from input_assets
),

twins as (
    select string_agg(id, ' and ' order by id) as ids
    from unregistered
    group by ltrim(id, '0')
    having count(*) > 1
)

select
    'padded_ids' as code,
    min(ids) as subject,
    format(
        'Ids that differ only by leading zeros and count as different assets, such as {}: {:,}. '
        || 'If they are the same, list each once in a register of assets.',
        min(ids), count(*)
    ) as message
from twins
having count(*) > 0
