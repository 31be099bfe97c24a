"""NeuroKit2, the library that we compare with. Install it with ``pip install neurokit2==0.3.0``."""

import functools
import warnings

import neurokit2 as nk
import numpy as np
import pandas as pd

import ecglab
from ecgcourse.cleaner_board import quiet_clean
from ecglab.beats.measurement import durations

MARKS = {
    "p_onset": "ECG_P_Onsets",
    "p_offset": "ECG_P_Offsets",
    "qrs_onset": "ECG_R_Onsets",
    "qrs_offset": "ECG_R_Offsets",
    "t_onset": "ECG_T_Onsets",
    "t_offset": "ECG_T_Offsets",
}


def neurokit_clean(signal, method):
    return signal.transform(lambda x: nk.ecg_clean(x, round(signal.fs), method=method))


def neurokit_beats(signal):
    """The times of the beats, by its default cleaning and peak finding."""
    fs = round(signal.fs)
    return nk.ecg_peaks(nk.ecg_clean(signal.values.copy(), fs), fs)[1]["ECG_R_Peaks"] / signal.fs


def neurokit_intervals(signal, method):
    """Its usual pipeline: clean, find the peaks, delineate. A record that fails has no rows."""
    fs = round(signal.fs)
    with warnings.catch_warnings(action="ignore"):
        try:
            cleaned = nk.ecg_clean(signal.values.copy(), fs)
            _, marks = nk.ecg_delineate(
                cleaned, nk.ecg_peaks(cleaned, fs)[1]["ECG_R_Peaks"], fs, method=method
            )
        except Exception:
            marks = {}
    waves = {
        ours: pd.Series(marks.get(theirs, [np.nan]), dtype=float) / fs
        for ours, theirs in MARKS.items()
    }
    return durations(pd.DataFrame(waves))


PEERS = {
    "NeuroKit2, default": functools.partial(neurokit_clean, method="neurokit"),
    "NeuroKit2, biosppy": functools.partial(neurokit_clean, method="biosppy"),
}
CLEANERS = {"ecglab.clean": quiet_clean, **PEERS}
DELINEATORS = {"ecglab.intervals": ecglab.intervals} | {
    f"NeuroKit2, {method}": functools.partial(neurokit_intervals, method=method)
    for method in ("prominence", "dwt")
}
