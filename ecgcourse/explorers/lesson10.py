"""Lesson 10: tune a Pan-Tompkins detector, and count its hits, misses and false beats."""

from __future__ import annotations

from typing import Any

import numpy as np

from ecglab import beats, datasets, filters, noise, synthesis
from ecglab.beats.measurement import measure
from ecglab.explorer import Explorer, Outcome, menu, slider
from ecglab.plots import style
from ecglab.signal import Array, Signal

FS, SNR = 360, 12  # Hz, and dB of muscle noise on the synthetic rhythms
REAL = "record 208"
RHYTHMS = ("sinus", "fibrillation", "bigeminy", "tall T", "paced")
SLIDERS = (
    slider("low", "band from (Hz)", 5, (0.5, 1, 2, 3, 4, 6, 8, 10, 12, 15, 18, 20, 25)),
    slider("high", "band to (Hz)", 15, (4, 6, 8, 10, 12, 18, 20, 25, 30, 35, 40, 50, 60)),
    slider(
        "window", "window (ms)", 150, (10, 20, 40, 60, 80, 100, 120, 200, 250, 300, 400, 500, 600)
    ),
    slider(
        "fraction", "threshold", 0.25, (0.01, 0.02, 0.05, 0.1, 0.15, *np.arange(0.2, 0.95, 0.1))
    ),
)
MARKS: dict[str, dict[str, Any]] = {
    "hit": {"color": style.GREEN, "marker": "o"},
    "missed": {"color": style.RED, "marker": "v", "markerfacecolor": "white", "mew": 1.8},
    "false": {"color": style.RED, "marker": "x", "mew": 2},
}


class Detector(Explorer):
    """`beats.pan_tompkins` on several rhythms, or on your signal. The result is its band-passed trace.

    Where the true beats are not known, those of `ecglab.intervals` stand in for them.
    """

    seconds = 12.0

    def __init__(self, ecg: Signal | None = None) -> None:
        self._given = ecg is not None
        self.controls = (
            SLIDERS if self._given else (*SLIDERS, menu("rhythm", "rhythm", (*RHYTHMS, REAL)))
        )
        super().__init__(ecg)

    def default_signal(self) -> Signal:
        return datasets.example().crop(175, 187)

    def build(self) -> None:
        self.cases: dict[str, tuple[Signal, Array]] = {
            REAL: (self.ecg, measure(self.ecg)[0]["r_time"].to_numpy())
        }
        for rhythm in () if self._given else RHYTHMS:
            ecg, waves = synthesis.ecg(FS, self.seconds, rhythm=rhythm)
            self.cases[rhythm] = noise.add(ecg, noise.muscle(ecg), SNR), waves["r_time"].to_numpy()
        trace, humps = self.figure.subplots(2, sharex=True)
        self.trace = self.line(trace, style.NOISY, linewidth=0.8)
        low, high = style.span(self.ecg - np.nanmedian(self.ecg.values), margin=0.1)
        self.row = high  # the marks stand in a row above the trace
        self.marks = [self.line(trace, linestyle="", label=n, **look) for n, look in MARKS.items()]
        limits = {"xlim": (0, self.ecg.duration), "ylim": (low, high + 0.08 * (high - low))}
        style.dress(trace, "", self.ecg.unit, "The ECG", **limits)
        self.energy = self.line(humps, label="moving window")
        self.threshold = self.line(
            humps, style.TRUTH, linestyle="--", linewidth=1, label="threshold"
        )
        style.dress(
            humps, "time (s)", "share of the largest", "What the detector sees", ylim=(0, 1.05)
        )
        style.legend(trace)
        style.legend(humps)

    def update(
        self, low: float, high: float, window: float, fraction: float, rhythm: str = REAL
    ) -> Outcome:
        if low >= high:
            raise ValueError("The band is empty: its first edge must be below its second.")
        signal, truth = self.cases[rhythm]
        found = beats.pan_tompkins(signal, (low, high), window / 1000, fraction)
        scored, t = beats.match(truth, found.times), signal.times
        self.trace.set_data(
            t, (signal.values - np.nanmedian(signal.values)).clip(max=0.92 * self.row)
        )
        for marks, times in zip(self.marks, scored, strict=True):
            marks.set_data(times, np.full(len(times), self.row))
        self.energy.set_data(t, found.energy / found.energy.max())
        self.threshold.set_data(t, found.threshold / found.energy.max())
        return Outcome(
            filters.butterworth(signal.fs, (low, high), 2, "bandpass").apply(signal, "zero-phase"),
            f"{scored}{', against ecglab.intervals' if rhythm == REAL else ''}.",
            f"beats.pan_tompkins(ecg, band=({low:g}, {high:g}), window={window / 1000:g}, fraction={fraction:g})",
        )
