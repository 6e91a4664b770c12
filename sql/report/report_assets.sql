-- One row per asset in service.
select
    life.family,
    if(ends.remaining_years is null, life.note, null) as note,
    risks.component,
    life.asset_id,
    life.subfamily,
    round(life.age_years, 2) as age_years,
    significant(ends.remaining_years, 4) as remaining_years,
    year(ends.end_of_life) as end_year,
    ends.basis = 'economic_life' as economic,
    rounded(used.use_meter) as use_meter,
    significant(used.meter_per_day, 3) as meter_per_day,
    significant(1 - measured.availability, 4) as share_down,
    measured.failures,
    rounded(risks.probability) as probability,
    rounded(risks.expected) as expected
from remaining_life as life
inner join int_ends_of_life as ends on life.asset_id = ends.asset_id
left join asset_usage as used on life.asset_id = used.asset_id
left join asset_availability as measured on life.asset_id = measured.asset_id
left join report_risks as risks on life.asset_id = risks.asset_id
