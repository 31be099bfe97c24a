"""Lesson 09: a recording before and after `clean`, on ECG paper."""

from __future__ import annotations

import numpy as np

from ecglab import datasets
from ecglab.cleaning import clean
from ecglab.cleaning.report import rms_text
from ecglab.explorer import Explorer, Outcome, slider
from ecglab.plots import style
from ecglab.plots.time import rule_paper, settled
from ecglab.signal import Signal

SHOWN = 6  # s


class BeforeAfter(Explorer):
    """Scroll through a whole recording. The result is all of it, cleaned."""

    seconds = np.inf

    def default_signal(self) -> Signal:
        return datasets.example()

    def build(self) -> None:
        ecg = self.ecg
        self.cleaned, self.report = clean(ecg, report=True)
        last = max(ecg.duration - SHOWN, 0)
        step = 0.5 if last < 100 else 1 if last < 1000 else SHOWN
        self.controls = (slider("start", "start (s)", 0, np.arange(0, last + step, step)),)
        before, after = self.figure.subplots(2)
        self.lines = self.line(before, style.NOISY, linewidth=1), self.line(after, linewidth=1)
        _, valid = settled([ecg, self.cleaned])
        valid = valid[~np.isnan(valid)]
        limits = style.span(
            np.percentile(valid[:: len(valid) // 500_000 + 1], [0.1, 99.9]), margin=0.2
        )
        title = f"Recorded{f', lead {ecg.lead[:40]}' if ecg.lead else ''} (shifted to fit)"
        for axes, xlabel, name in (
            (before, "", title),
            (after, "time from the start (s)", "Cleaned"),
        ):
            style.dress(axes, xlabel, ecg.unit, name, xlim=(0, SHOWN), ylim=limits)
            rule_paper(axes, ecg.unit)

    def update(self, start: float) -> Outcome:
        stop = min(start + SHOWN, self.ecg.duration)
        recorded, cleaned = self.ecg.crop(start, stop), self.cleaned.crop(start, stop)
        removed = np.subtract(*settled([recorded, cleaned]))
        removed = removed[~np.isnan(removed)]
        level, size = (removed.mean(), removed.std()) if len(removed) else (0, 0)
        self.lines[0].set_data(recorded.times, recorded.values - level)
        self.lines[1].set_data(cleaned.times, cleaned.values)
        score = f"From {start:g} to {stop:.1f} s: {rms_text(size)} {self.ecg.unit} RMS removed."
        return Outcome(self.cleaned, score, "ecglab.clean(ecg)")
