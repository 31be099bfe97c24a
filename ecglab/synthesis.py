"""A made-up ECG whose every sample and wave boundary is known, to score methods on (lesson 00)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from ecglab.signal import Array, Signal, positive

__all__ = ["Synthetic", "ecg"]


class Synthetic(NamedTuple):
    """A synthetic ECG and its answers.

    `waves` has a row for each beat, with the times in seconds of ``p_onset``, ``p_offset``,
    ``qrs_onset``, ``r_time``, ``qrs_offset``, ``t_onset`` and ``t_offset``.
    """

    signal: Signal
    waves: pd.DataFrame


def ecg(
    fs: float,
    duration: float = 10.0,
    heart_rate: float = 72.0,
    st_level: float = 0.0,
    variability: float = 0.03,
    seed: int = 0,
) -> Synthetic:
    """A lead-II-like ECG in mV, exactly 0 between its waves. It holds whole beats only.

    Parameters
    ----------
    heart_rate
        Beats per minute, from 30 to 180. The PR and QT intervals shorten as it rises.
    st_level
        The height of the ST segment in mV.
    variability
        The spread of the time between beats, as a fraction, from 0 to 0.2.
    """
    fs, duration = positive(fs, "The sampling rate"), positive(duration, "The duration")
    if not 30 <= heart_rate <= 180:
        raise ValueError(f"The heart rate must be from 30 to 180 per minute, not {heart_rate}.")
    if not 0 <= variability <= 0.2:
        raise ValueError(f"The variability must be from 0 to 0.2, not {variability}.")
    if not np.isfinite(st_level):
        raise ValueError(f"The ST level must be a number of mV, not {st_level}.")
    period = 60 / heart_rate
    marks = _boundaries(period)
    jitter = np.random.default_rng(seed).normal(size=int(2 * duration / period) + 2).clip(-2, 2)
    steps = np.maximum(period * (1 + variability * jitter), marks["t_offset"] - marks["p_onset"])
    r_times = np.round((0.4 + np.cumsum(steps) - steps[0]) * fs) / fs
    r_times = r_times[r_times + marks["t_offset"] < duration]

    values = np.zeros(round(duration * fs))
    offsets = np.arange(np.ceil(marks["p_onset"] * fs), np.floor(marks["t_offset"] * fs)).astype(
        int
    )
    beat = _beat(offsets / fs, marks, st_level)
    for r_time in r_times:
        values[round(r_time * fs) + offsets] += beat
    waves = pd.DataFrame({name: r_times + offset for name, offset in marks.items()})
    return Synthetic(Signal(values, fs), waves)


def _boundaries(period: float) -> dict[str, float]:
    """Seconds from the R peak. The QT interval follows Bazett's square-root rule."""
    pr = 0.16 * min(1.0, period / 0.7) ** 0.7
    onset, offset = -0.04, 0.05
    t_offset = onset + 0.40 * np.sqrt(period)
    return {
        "p_onset": onset - pr,
        "p_offset": onset - 0.375 * pr,
        "qrs_onset": onset,
        "r_time": 0.0,
        "qrs_offset": offset,
        "t_onset": offset + 0.4 * (t_offset - offset),
        "t_offset": t_offset,
    }


def _beat(t: Array, marks: dict[str, float], st_level: float) -> Array:
    """One beat: half-cosine ramps from each (time, mV) corner to the next."""
    p_peak = (marks["p_onset"] + marks["p_offset"]) / 2
    t_peak = marks["t_onset"] + 0.58 * (marks["t_offset"] - marks["t_onset"])
    times, heights = np.transpose(
        [
            (marks["p_onset"], 0),
            (p_peak, 0.15),
            (marks["p_offset"], 0),
            (marks["qrs_onset"], 0),
            (-0.026, -0.12),
            (0, 1.2),
            (0.028, -0.28),
            (marks["qrs_offset"], st_level),
            (marks["t_onset"], st_level),
            (t_peak, 0.32 + st_level / 2),
            (marks["t_offset"], 0),
        ]
    )
    corners = np.arange(len(times))
    corner, fraction = np.divmod(np.interp(t, times, corners), 1)
    return np.interp(corner + (1 - np.cos(np.pi * fraction)) / 2, corners, heights)
