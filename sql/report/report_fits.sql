-- One row per family and component: the life that its advice rests on.
select
    models.family,
    models.component,
    models.note,
    models.distribution,
    models.renewed_by,
    models.reason,
    models.failures,
    models.censored,
    -- With neither orders nor lives, nothing says that there were none.
    if(
        gaps.has_orders or models.family in (select stg_lifetimes.family from stg_lifetimes),
        models.breakdowns,
        null
    ) as breakdowns,
    models.constant_rate,
    models.poor_fit,
    models.trend_explains_wear,
    models.rework_share > 0 as has_rework,
    ageing.trend = 'worsening' as worsening,
    fits.note as fit_note,
    rounded(models.shape) as shape,
    rounded(models.shape_low) as shape_low,
    rounded(models.shape_high) as shape_high,
    rounded(models.scale_hours) as scale_hours,
    rounded(models.mean_life_hours) as mean_hours,
    rounded(models.b10_hours) as b10_hours
from int_life_models as models
left join int_downtime_gaps as gaps on models.family = gaps.family
left join ageing_fits as ageing
    on models.family = ageing.family and models.component = ageing.component
left join lifetime_fits as fits
    on
        models.family = fits.family
        and models.component = fits.component
        and fits.selected
        and models.renewed_by in ('both', 'corrective')
