"""Every step in tasks/, and the plan of a whole run."""

import importlib
import pkgutil

from fleetlife import tasks
from fleetlife.report.summary import SUMMARY_TABLES
from fleetlife.schema.published import PUBLISHED
from fleetlife.tasks.data_flow import plan
from fleetlife.tasks.step import Step

STEPS = tuple(
    value
    for module in pkgutil.iter_modules(tasks.__path__, f"{tasks.__name__}.")
    for value in vars(importlib.import_module(module.name)).values()
    if isinstance(value, Step)
)
# Policies come before the forecasts, which leave a core free to publish and draw them.
WHOLE_RUN = plan(STEPS, ("policies", *PUBLISHED, *SUMMARY_TABLES))
