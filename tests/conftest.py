import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings

from ecgcourse import folders
from ecglab import datasets, synthesis
from tests import browser

collect_ignore = ["released", "slow"]  # the first is data; the second runs only when it is named
settings.register_profile("quick", max_examples=25, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """With ECGLAB_NO_SKIPS set, a missing browser or database fails instead of skipping."""
    report = yield
    if report.skipped and os.environ.get("ECGLAB_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"Skipping is not allowed: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def ecg():
    return synthesis.ecg(360).signal


@pytest.fixture(scope="session")
def gappy(ecg):
    """The same ECG with gaps at both ends, one long gap and one lone missing sample."""
    values = ecg.values.copy()
    values[np.r_[0:5, 1000:1200, 2500, -7:0]] = np.nan
    return ecg.with_values(values)


@pytest.fixture(scope="module")
def chromium():
    pytest.importorskip(
        "playwright", reason="needs playwright, from tools/locks/requirements-dev.txt"
    )
    if not browser.CHROMIUM:
        pytest.skip("needs Chromium or Chrome on the PATH, or named in ECGLAB_CHROMIUM")


@pytest.fixture
def page(chromium):
    with browser.new_page() as page:
        yield page


@pytest.fixture(scope="module")
def lab(chromium, tmp_path_factory):
    """JupyterLab on a copy of the lessons: its URL and its folder."""
    folder = shutil.copytree(folders.NOTEBOOKS, tmp_path_factory.mktemp("lab") / "lessons")
    with browser.server("lab", folder) as url:
        yield url, folder


@pytest.fixture(scope="session")
def physionet():
    """The folder in ECGLAB_DATA, if it holds all five databases."""
    folder = Path(os.environ.get("ECGLAB_DATA") or "no such folder")
    if not all(any(folder.glob(f"{name}/*/SHA256SUMS.txt")) for name in datasets.DATABASES):
        pytest.skip("needs ECGLAB_DATA, filled by: ecglab fetch mitdb cudb vfdb nstdb ludb")
    return folder.resolve()
