"""Settings for all tests. The tools that they share are in `tests/support.py`."""

from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
# `pytest --hypothesis-profile=thorough` hunts for new faults; `quick` is the same on every run.
settings.register_profile("thorough", settings.get_profile("quick"), derandomize=False, max_examples=3000)
settings.load_profile("quick")
