-- One row per life that fails its test, per trend that it does not follow, and per case of rework.
select
    'poor_fit' as code,
    group_label(family, component) as subject,
    format(
        'The {} fit strays from the failures seen (p = {:.2g}). Treat what rests on it with care; '
        || 'mixed failure modes fit better as separate components.',
        replace(replace(distribution, 'weibull', 'Weibull'), '_', ' '), fit_p_value
    ) as message
from int_life_models
where poor_fit
union all
select
    'failure_trend' as code,
    group_label(models.family, models.component) as subject,
    if(
        models.trend > 0 and joining.family is not null,
        format(
            'The log holds more failures as time goes on, but that may only be assets joining: '
            || '{:,} with no installed_on had their first order late. Each counts as running from '
            || 'the start, which makes the failure rate too low if it was not. Give installed_on. '
            || 'If they were there all along, a later observed_from fits the present better.',
            joining.late_assets
        ),
        format(
            'Failures grow {} frequent over time (Laplace p = {:.2g}), which the fit does not '
            || 'follow. A later observed_from fits the present better.',
            if(models.trend > 0, 'more', 'less'), models.trend_p_value
        )
    ) as message
from int_life_models as models
left join int_joining_families as joining on models.family = joining.family
where models.trend <> 0
union all
select
    'rework' as code,
    group_label(family, component) as subject,
    format(
        '{:.0f}% of repairs fail again within {}, so a breakdown takes {:.2f} repairs. '
        || 'Look at the quality of the repairs, or for one fault logged under several orders.',
        100 * rework_share, rework_within, 1 / (1 - rework_share)
    ) as message
from int_life_models
where rework_share >= 0.005
