-- One row per asset and component where the assets are unlike: the factor on its hazard.
select
    frailties.family,
    frailties.component,
    numbers.asset_id,
    frailties.frailty
from numbered_frailties as frailties
inner join stg_asset_numbers as numbers on frailties.asset = numbers.asset_no
