"""Settings for the tests and the notebooks alike."""

import os

import pytest
from hypothesis import settings

settings.register_profile("quick", max_examples=25, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """With ECGLAB_NO_SKIPS set, a missing browser or database fails instead of skipping."""
    report = yield
    if report.skipped and os.environ.get("ECGLAB_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"Skipping is not allowed: {report.longrepr}"
    return report
