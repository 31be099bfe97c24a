"""Lesson 09: a recording before and after `clean`, on ECG paper."""

from __future__ import annotations

import numpy as np

from ecgcourse import warned
from ecglab import datasets
from ecglab.beats import thinning
from ecglab.cleaning import clean
from ecglab.cleaning.report import rms_text
from ecglab.explorer import Explorer, Outcome, slider
from ecglab.plots import style
from ecglab.plots.time import rule_paper, settled
from ecglab.signal import Signal

SHOWN = 6  # s


class BeforeAfter(Explorer):
    """Scroll through a whole recording. The result is all of it, cleaned.

    Where `clean` warned, the picture is shaded, and a third panel shows all such stretches.
    """

    seconds = np.inf

    def default_signal(self) -> Signal:
        return datasets.example()

    def build(self) -> None:
        self.cleaned, self.report = clean(self.ecg, report=True)
        ecg, cleaned = self._drawn = thinning.thin(self.ecg), thinning.thin(self.cleaned)
        last = max(ecg.duration - SHOWN, 0)
        step = 0.5 if last < 100 else 1 if last < 1000 else SHOWN
        self.controls = (slider("start", "start (s)", 0, np.arange(0, last + step, step)),)
        if self.report.motion or self.report.doubtful:
            self.figure.set_figheight(5.6)
            before, after, whole = self.figure.subplots(3, height_ratios=(2, 2, 1))
            warned.overview(whole, cleaned, self.report)
            self.here = self.moving(whole.axvspan(0, SHOWN, fill=False, edgecolor=style.TRUTH))
        else:
            before, after = self.figure.subplots(2)
        self.shades = warned.shade(after, self.report)
        for shade in self.shades.values():
            self.moving(shade)
        self.lines = self.line(before, style.NOISY, linewidth=1), self.line(after, linewidth=1)
        _, valid = settled([ecg, cleaned])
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
        recorded, cleaned = (signal.crop(start, stop) for signal in self._drawn)
        if self.shades:
            warned.move(self.shades, self.report, start)
            self.here.set_x(start)
        removed = np.subtract(*settled([recorded, cleaned]))
        removed = removed[~np.isnan(removed)]
        level, size = (removed.mean(), removed.std()) if len(removed) else (0, 0)
        self.lines[0].set_data(recorded.times, recorded.values - level)
        self.lines[1].set_data(cleaned.times, cleaned.values)
        score = f"From {start:g} to {stop:.1f} s: {rms_text(size)} {self.ecg.unit} RMS removed."
        return Outcome(self.cleaned, score, "ecglab.clean(ecg)")
