-- One row per family, with the life of the asset as a whole, else that of its first component.
with
counted as (
    select
        family,
        count(*) as assets
    from assets
    group by all
),

found as (
    select
        family,
        count(*) as failed
    from int_orders
    where kind = 'inspection' and finding = 'failed'
    group by all
),

savings as (
    select
        family,
        max(saving_per_year) as saving
    from policies
    where recommended
    group by all
)

select
    models.family,
    models.component,
    models.status,
    models.failures,
    -- With neither orders nor lives, nothing says that there were none.
    if(
        gaps.has_orders or models.family in (select stg_lifetimes.family from stg_lifetimes),
        models.breakdowns,
        null
    ) as breakdowns,
    models.renewed_by,
    models.distribution,
    models.constant_rate,
    models.shape,
    models.mean_life_hours,
    models.mean_life_hours * meters.meter_per_hour as mean_life_meter,
    meters.meter_unit,
    ageing.trend = 'worsening' as worsening,
    counted.assets,
    life.assets as in_service,
    measured.availability,
    life.mean_remaining_years,
    found.failed as found_failed,
    savings.saving * life.assets as saving
from int_life_models as models
left join int_downtime_gaps as gaps on models.family = gaps.family
left join int_family_meters as meters on models.family = meters.family
left join ageing_fits as ageing
    on models.family = ageing.family and models.component = ageing.component
left join counted on models.family = counted.family
left join found on models.family = found.family
left join family_availability as measured on models.family = measured.family
left join family_remaining_life as life on models.family = life.family
left join savings on models.family = savings.family
qualify
    row_number() over (
        partition by models.family order by models.component <> '(all)', models.component
    ) = 1
