import pytest
from hypothesis import HealthCheck, settings

from relkit.lock import lock_solvers

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def solvers_unlocked():
    yield
    lock_solvers(False)
