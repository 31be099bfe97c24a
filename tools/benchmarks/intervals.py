"""The mean absolute error, in ms, of each LUDB record's median interval against its marks."""

import warnings

import pandas as pd

from ecglab import Signal, datasets
from ecglab.beats import HeartRateWarning
from ecglab.beats.measurement import INTERVALS, durations
from tools.benchmarks import ludb, noisy_ludb
from tools.benchmarks.page import publish


def marked(lead):
    return pd.DataFrame(
        {r: durations(ludb.marked_waves(r, lead)).median() for r in datasets.records("ludb")}
    ).T


def measured(method, lead, fs=ludb.FS):
    medians = {}
    for record in datasets.records("ludb"):
        values = noisy_ludb.resample(datasets.load("ludb", record, lead).values, ludb.FS, fs)
        with warnings.catch_warnings(action="ignore", category=HeartRateWarning):
            medians[record] = method(Signal(values, fs))[list(INTERVALS)].median()
    return pd.DataFrame(medians).T


def score(estimates, truth):
    """The errors; the share of marked records answered, for the worst interval; and false PRs."""
    answered = (estimates.notna() & truth.notna()).sum() / truth.notna().sum()
    false = (estimates["pr"].notna() & truth["pr"].isna()).sum()
    errors = (estimates - truth).abs().mean().round(1).to_dict()
    return errors | {
        "answered (%)": round(100 * answered.min()),
        "PR with no P marked": f"{false} of {truth['pr'].isna().sum()}",
    }


if __name__ == "__main__":
    from tools.benchmarks.peer import DELINEATORS

    rows = []
    for lead, fs in [("ii", 500), ("i", 500), ("v2", 500), ("v5", 500), ("ii", 130), ("ii", 1000)]:
        truth = marked(lead)
        names = list(DELINEATORS)[: None if (lead, fs) == ("ii", 500) else 2]
        estimates = {name: measured(DELINEATORS[name], lead, fs) for name in names}
        if fs == ludb.FS:
            estimates["best constant"] = truth.fillna(0) * 0 + truth.median()
        rows += [
            {"lead": lead, "Hz": fs, "method": name} | score(e, truth)
            for name, e in estimates.items()
        ]
    publish("intervals", pd.DataFrame(rows))
