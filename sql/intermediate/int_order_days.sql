-- One row per family and day on which orders that count began.
select
    family,
    started_at::date as day,
    count(*) as orders
from int_orders
where starts_in_window
group by all
