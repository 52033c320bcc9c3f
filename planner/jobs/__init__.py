"""The commands. Each has a folder, whose `__init__.py` defines it; `running.run_job` runs any of them."""

from planner.jobs.capacity import CAPACITY
from planner.jobs.estimate import ESTIMATE
from planner.jobs.evaluate import EVALUATE
from planner.jobs.fit import FIT
from planner.jobs.forecast import FORECAST
from planner.jobs.redirect import REDIRECT
from planner.jobs.roster import ROSTER
from planner.jobs.shifts import SHIFTS
from planner.jobs.spread import SPREAD
from planner.jobs.staff import STAFF

JOBS = {
    job.name: job
    for job in (STAFF, EVALUATE, REDIRECT, ESTIMATE, CAPACITY, SHIFTS, ROSTER, FIT, FORECAST, SPREAD)
}
TEMPLATE_JOBS = {job.template.name: job for job in JOBS.values() if job.template}
"""By the template's name."""
