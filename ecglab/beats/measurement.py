"""Wave boundaries for every beat of a recording, and the intervals between them."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd
import scipy.signal
from scipy.ndimage import gaussian_filter1d

from ecglab import running
from ecglab.beats import delineation, detection
from ecglab.beats.delineation import CENTRE, OFFSETS, RATE, Wave
from ecglab.signal import Array, Signal, bridge_gaps

BOUNDARIES = ["p_onset", "p_offset", "qrs_onset", "r_time", "qrs_offset", "t_onset", "t_offset"]
INTERVALS = {
    "pr": ("p_onset", "qrs_onset"),
    "qrs": ("qrs_onset", "qrs_offset"),
    "st": ("qrs_offset", "t_offset"),
    "pr_segment": ("p_offset", "qrs_onset"),
    "st_segment": ("qrs_offset", "t_onset"),
    "qt": ("qrs_onset", "t_offset"),
}
# Rounded textbook ranges for a resting adult: name, unit, low, high.
NORMAL = {
    "heart_rate": ("heart rate", "per min", 60, 100),
    "pr": ("PR interval", "ms", 120, 200),
    "qrs": ("QRS duration", "ms", 70, 110),
    "st": ("ST interval", "ms", 240, 360),
    "pr_segment": ("PR segment", "ms", 40, 120),
    "st_segment": ("ST segment", "ms", 60, 160),
    "qt": ("QT interval", "ms", 340, 450),
    "qtc": ("QTc (Bazett)", "ms", 350, 450),
}
NEIGHBOURS = 9


def intervals(signal: Signal) -> pd.DataFrame:
    """Measure every heartbeat (lesson 07). A signal with no heartbeats gives no rows.

    Returns
    -------
    pandas.DataFrame
        A row a beat. `r_time` is in s. `pr`, `qrs`, `st`, `pr_segment`, `st_segment`, `qt` and
        `rr` (the time since the last beat) are in ms. The boundaries, `p_onset` to `t_offset`,
        are in s. A wave that is absent, or touches a gap or an end, gives NaN.

    Notes
    -----
    Boundaries are found on the median of the nine nearest beats of the same shape, so a change
    from one beat to the next is smoothed. The P wave is then fitted to each beat's own trace.
    """
    detection.check_rate(signal)
    rows = []
    with running.small_matrices():
        for block, first, own in running.blocks(signal, 60, 6):
            for row in _measure(block):
                row[:-1] += first / signal.fs
                if own.start <= round(row[3] * signal.fs) < own.stop:
                    rows.append(row)
    found = pd.DataFrame(np.reshape(rows, (-1, 8)), columns=[*BOUNDARIES, "rr"])
    table = pd.concat([found[["r_time"]], durations(found), 1000 * found["rr"]], axis=1)
    return table.join(found[BOUNDARIES].drop(columns="r_time"))


def durations(waves: pd.DataFrame) -> pd.DataFrame:
    """The six intervals in ms, from wave boundaries in s."""
    return pd.DataFrame({name: 1000 * (waves[b] - waves[a]) for name, (a, b) in INTERVALS.items()})


def summary(table: pd.DataFrame) -> pd.DataFrame:
    """The medians of a table from `intervals`, with heart rate and QTc, beside normal ranges.

    An interval that fewer than a third of the beats have is "not found".
    """
    table = table.assign(
        heart_rate=60_000 / table["rr"], qtc=table["qt"] / np.sqrt(table["rr"] / 1000)
    )
    rows = {}
    for column, (name, unit, low, high) in NORMAL.items():
        values = table[column].dropna()
        median = np.round(values.median()) if len(values) >= max(1, len(table) / 3) else np.nan
        verdict = (
            "not found"
            if np.isnan(median)
            else "below"
            if median < low
            else "above"
            if median > high
            else "within"
        )
        rows[name] = (median, unit, f"{low}–{high}", verdict, len(values))
    return pd.DataFrame.from_dict(
        rows, orient="index", columns=["median", "unit", "normal", "range", "beats"]
    )


def _measure(signal: Signal) -> Iterator[Array]:
    """For each beat: its boundaries, and the time since the last beat, in seconds."""
    beats, fs = detection.sort_beats(signal), signal.fs
    if not len(beats.samples):
        return
    times = beats.samples / fs
    x = bridge_gaps(signal.values)
    x = np.diff(running.lowpass(x, fs, [0.5, 0.5 * RATE]), axis=0)[0]
    rows = running.cut_out(x, beats.samples, OFFSETS * fs / RATE)
    rows -= rows[:, CENTRE - 60 : CENTRE - 30].mean(axis=1, keepdims=True)
    steps = np.diff(times)
    usual = np.median(steps) if len(steps) else 1.0
    since, until = np.append(usual, steps), np.append(steps, usual)
    missing = np.append(0, np.cumsum(signal.gaps))

    def recorded(start: float, stop: float) -> bool:
        inside = start >= 0 and stop * fs <= len(x) - 1
        return inside and missing[int(start * fs)] == missing[int(stop * fs) + 1]

    for i, (time, family) in enumerate(zip(times, beats.family, strict=True)):
        alike = np.flatnonzero(beats.family == family) if family >= 0 else np.array([i])
        alike = np.sort(alike[np.argsort(np.abs(times[alike] - time))[:NEIGHBOURS]])
        beat, period = np.median(rows[alike], axis=0), float(np.median(since[alike]))
        qrs = delineation.qrs_complex(beat)
        t = delineation.t_wave(beat, qrs, max(period, usual), float(np.median(until[alike])))
        p = delineation.p_wave(
            beat, qrs, (t.offset if t else qrs.offset + 100) - period * RATE + 10
        )
        irregular = len(alike) > 2 and np.median(np.abs(np.diff(since[alike]))) > 0.08 * period
        p = _own_p_wave(p, rows[alike], rows[i], qrs, irregular) if p and len(alike) >= 3 else None

        marks = [
            time + (np.array(wave or (np.nan, np.nan)) - CENTRE) / RATE for wave in (p, qrs, t)
        ]
        marks = [pair if recorded(*pair) else pair * np.nan for pair in marks]
        inside = np.arange(round(qrs.onset), round(qrs.offset) + 1)
        peak = inside[np.abs(beat[inside] - beat[inside[0]]).argmax()]
        r_time = np.clip(time + (peak - CENTRE) / RATE, 0, (len(x) - 1) / fs)
        rr = since[i] if i and recorded(times[i - 1], time) else np.nan
        yield np.array([*marks[0], marks[1][0], r_time, marks[1][1], *marks[2], rr])


def _own_p_wave(p: Wave, alike: Array, own: Array, qrs: Wave, irregular: bool) -> Wave | None:
    """Move the median beat's P wave to where this beat has it, if it is a P wave at all.

    In atrial fibrillation there are humps before every QRS complex, but never the same one.
    """
    start, stop = max(0, round(p.onset) - 8), min(round(p.offset) + 4, round(qrs.onset))
    humps = scipy.signal.detrend(gaussian_filter1d(alike, 4)[:, start:stop])
    shape = np.median(humps, axis=0)
    scatter = np.median(((humps - shape) ** 2).sum(axis=1)) * len(humps) / (len(humps) - 2)
    if shape @ shape <= (3 if irregular else 1) * scatter or np.ptp(shape) < 0.008 * np.ptp(own):
        return None
    shifts = np.arange(-min(30, start), min(30, round(qrs.onset) - stop + 2) + 1)
    tries = scipy.signal.detrend(
        gaussian_filter1d(own, 4)[np.arange(start, stop) + shifts[:, None]]
    )
    best = ((tries - shape) ** 2).sum(axis=1).argmin()
    if tries[best] @ shape < 0.4 * (shape @ shape):
        return None
    return Wave(p.onset + shifts[best], min(p.offset + shifts[best], qrs.onset))
