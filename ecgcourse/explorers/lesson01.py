"""Lesson 01: slide a pole towards the zero at z = 1."""

from __future__ import annotations

import numpy as np
import scipy.signal
from matplotlib.axes import Axes

from ecgcourse.papers import ahmad
from ecglab import datasets, filters, metrics, noise, synthesis
from ecglab.explorer import Explorer, Outcome, slider
from ecglab.plots import frequency, style
from ecglab.signal import Signal, bridge_gaps

# Even steps in log(1 − p), where the action is; then on to the circle and past it.
POLES = [
    *(
        1 - step * decade
        for decade in (1e-2, 1e-3, 1e-4)
        for step in (10, 8, 6, 5, 4, 3, 2, 1.5, 1)
    ),
    *(0, 0.5, 0.7, 0.8, 0.993, 0.9991, 1, 1.0005, 1.001, 1.002),
]


class Pole(Explorer):
    """The DC blocker on a wandering ECG, beside the two differences."""

    controls = (slider("pole", "pole position p", ahmad.POLE, POLES),)
    seconds = 12.0

    def default_signal(self) -> Signal:
        return datasets.example().crop(5, 17)

    def build(self) -> None:
        panels = self.figure.subplot_mosaic("zgb;eed")
        self.truth, self.waves = synthesis.ecg(self.ecg.fs)
        self.noisy = noise.add(self.truth, noise.wander(self.truth), snr=0)
        self.differences = {
            "first": (filters.first_difference(self.ecg.fs), style.GREEN, "-"),
            "central": (filters.central_difference(self.ecg.fs), style.RED, "--"),
        }
        frequency.z_plane(panels["z"], "z-plane, near z = 1", xlim=(0.94, 1.02), ylim=(-0.02, 0.02))
        panels["z"].set_aspect("auto")
        panels["z"].plot(1, 0, color=style.TRUTH, **frequency.ZERO)
        self.pole = self.line(panels["z"], **frequency.POLE)
        self.far_pole = self.line(panels["z"], marker="<")
        self._build_gain(panels["g"])
        self._build_beat(panels["b"], panels["d"])

        ecg, trace = self.ecg, panels["e"]
        trace.plot(ecg.times, ecg.values, color=style.NOISY, linewidth=1, label="recorded")
        self.trace = self.line(trace, linewidth=1, label="filtered")
        limits = style.span(ecg, filters.dc_blocker(ecg.fs, 0.99).apply(ecg))
        style.dress(trace, "time (s)", ecg.unit, "The ECG", xlim=(0, ecg.duration), ylim=limits)
        style.legend(trace)

    def _build_gain(self, axes: Axes) -> None:
        fs = self.ecg.fs
        self.hz = np.geomspace(0.02, fs / 2, 200)
        axes.axvspan(0.05, 1, color=style.NOISY, alpha=0.15, linewidth=0)
        axes.text(0.22, 1.22, "wander", ha="center", fontsize=9)
        for design, colour, dashes in self.differences.values():
            axes.plot(self.hz, design.gain(self.hz) / fs, dashes, color=colour, linewidth=1)
        self.gain = self.line(axes, linewidth=1.8)
        limits = {"xscale": "log", "xlim": (0.02, fs / 2), "ylim": (0, 1.4)}
        style.dress(axes, "frequency (Hz)", "gain", "Gain (differences × T)", **limits)

    def _build_beat(self, beat: Axes, differences: Axes) -> None:
        r_time = self.waves["r_time"].iloc[6]
        self.near = np.abs(self.truth.times - r_time - 0.1) < 0.38
        self.t = self.truth.times[self.near] - r_time
        beat.plot(self.t, self.truth.values[self.near], color=style.TRUTH, linewidth=1)
        self.beat = self.line(beat)
        style.dress(beat, "time (s)", "mV", "A known beat", ylim=(-0.7, 1.35))
        hissing = noise.add(self.truth, noise.muscle(self.truth), snr=20)
        for label, (design, colour, dashes) in self.differences.items():
            slope = design.apply(hissing).values[self.near]
            differences.plot(self.t, slope, dashes, color=colour, linewidth=0.9, label=label)
        style.dress(differences, "time (s)", "mV/s", "Differences, with noise")
        differences.legend(frameon=False, fontsize=9, loc="upper right")

    def update(self, pole: float) -> Outcome:
        fs = self.ecg.fs

        def run(signal: Signal) -> np.ndarray:
            # Not Filter.apply, which refuses an unstable pole: here we want to watch it run away.
            output = scipy.signal.lfilter([1, -1], [1, -pole], bridge_gaps(signal.values))
            return np.where(signal.gaps, np.nan, output.clip(-1e7, 1e7))

        design = filters.Filter(fs, sections=np.array([[1, -1, 0, 1, -pole, 0]]))
        self.pole.set_data([pole], [0])
        self.far_pole.set_data([0.943 if pole < 0.94 else np.nan], [0])
        self.gain.set_data(self.hz, design.gain(self.hz) if pole <= 1 else self.hz * np.nan)
        self.trace.set_data(self.ecg.times, run(self.ecg))
        self.beat.set_data(self.t, run(self.truth)[self.near])
        if pole >= 1:
            why = (
                "The pole sits on the zero and cancels it: nothing is filtered."
                if pole == 1
                else "The pole is outside the unit circle: the filter is unstable and runs away."
            )
            return Outcome(None, why, "")
        left = 100 * design.gain(0.2)
        score = metrics.snr(self.truth, design.apply(self.noisy))
        return Outcome(
            design.apply(self.ecg),
            f"{left:.0f} % of a 0.2 Hz wander is left. "
            f"A synthetic ECG with wander at 0 dB comes out at {score:z.1f} dB.",
            f"filters.dc_blocker(fs={fs:g}, pole={pole:g}).apply(ecg)",
        )
