-- One row per policy of the user's own that lacks something, with the note on what to supply.
-- A built-in one has a row where the summary tells what its lives show, and yet gives no age.
select
    family,
    component,
    policy,
    note
from policies
where
    (recommended or objective = 'cost') and status not in ('ok', 'run_to_failure')
    and (
        policy not in ('replacement', 'inspection')
        or (status = 'insufficient_data' and reason is not null)
    )
-- Where neither costs nor downtimes are known, the costs are the more useful to ask for.
qualify row_number() over (partition by policy, family, component order by objective <> 'cost') = 1
