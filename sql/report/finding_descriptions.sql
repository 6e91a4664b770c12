-- One row for each of the 5,000 commonest descriptions of repairs that name no component.
select
    description,
    count(*) as orders
from stg_work_orders
where kind = 'corrective' and component is null and description is not null
group by description
order by orders desc, hash(description) asc
limit 5000
