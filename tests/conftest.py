import pytest
from hypothesis import HealthCheck, settings

from planner.cli.flags import CommandLine
from planner.wording import worded_for

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def flags():
    """Messages word their options as the command does."""
    with worded_for(CommandLine()):
        yield
