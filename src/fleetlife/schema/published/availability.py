"""Availability, and remaining useful life."""

from fleetlife.schema.table import (
    ASSET_ID,
    FAMILY,
    MONTH,
    NOTE,
    STATUS,
    SUBFAMILY,
    Table,
    day,
    number,
    text,
    whole,
)

MEASURES = (
    number("use_hours", "8 hours for each shift and day observed; 24 a day with no shifts."),
    number("downtime_hours", "Hours down, with overlaps counted once; NULL if the log lacks them."),
    whole(
        "failures",
        "Corrective outages that began in the window and found a fault; "
        "NULL if the family has no orders.",
    ),
    number("availability", "1 - downtime / calendar hours observed."),
    number("use_availability", "Use / (use + downtime)."),
    number("mtbf_hours", "Operating hours while up / failures."),
    number("mtbur_hours", "The same, counting corrective outages that found no fault too."),
    number("mttr_hours", "The mean length of the corrective outages whose length is known."),
    text("note", "Why downtime and availability are NULL, or a caveat on them."),
)

TABLES = (
    Table(
        "asset_availability",
        "One row per asset observed in the availability window.",
        key="asset_id",
        columns=(
            ASSET_ID,
            FAMILY,
            SUBFAMILY,
            *MEASURES,
        ),
    ),
    Table(
        "subfamily_availability",
        "One row per subfamily, over the availability window.",
        key="family, subfamily",
        columns=(
            FAMILY,
            SUBFAMILY,
            whole("assets", "Assets observed in the window."),
            *MEASURES,
        ),
    ),
    Table(
        "family_availability",
        "One row per family, over the availability window.",
        key="family",
        columns=(
            FAMILY,
            whole("assets", "Assets observed in the window."),
            *MEASURES,
        ),
    ),
    Table(
        "monthly_availability",
        "One row per family and month of the whole window.",
        key="family, month",
        columns=(
            FAMILY,
            MONTH,
            number("downtime_hours", "Hours down, with overlaps counted once."),
            whole(
                "failures", "Failures that began in the month; NULL if the family has no orders."
            ),
            number("cost", "The cost of the orders that began in the month."),
            number("availability", "1 - downtime / calendar hours observed."),
            number(
                "calendar_hours",
                "Calendar hours observed, summed over assets: the weight for an average.",
            ),
        ),
    ),
    Table(
        "remaining_life",
        "One row per asset in service.",
        key="asset_id",
        columns=(
            ASSET_ID,
            FAMILY,
            SUBFAMILY,
            STATUS,
            NOTE,
            number("age_years", "Years since it was installed."),
            number("base_life_years", "The median of the family's base_life, else its norm_life."),
            number(
                "availability_index",
                "From 0.5 to 1.5: its subfamily's availability against its family's.",
            ),
            number(
                "useful_life_years",
                "The base life, corrected for use, maintenance and availability.",
            ),
            number("remaining_years", "Useful life less age, and at least 0."),
            day("end_of_life", "The day on which its useful life ends, or ended."),
            number("economic_life_years", "Its family's replace_at_years, from economic_life."),
            number("economic_remaining_years", "Economic life less age, and at least 0."),
        ),
    ),
    Table(
        "family_remaining_life",
        "One row per family with assets in service.",
        key="family",
        columns=(
            FAMILY,
            whole("assets", "Assets in service."),
            number("mean_age_years", "Their mean age, where it is known."),
            number("mean_remaining_years", "Their mean remaining life, where it is known."),
            number("share_expired", "The share of those with no life left."),
        ),
    ),
)
