"""Lesson 04: two cancellers and a fixed notch against mains that drifts."""

from __future__ import annotations

import numpy as np

from ecgcourse.papers import ojo_mbachu as ojo
from ecglab import adaptive, filters, metrics, synthesis
from ecglab.explorer import Explorer, Outcome, slider
from ecglab.plots import style
from ecglab.signal import Array, Signal

STEPS = [m * 10.0**e for e in (-4, -3, -2, -1) for m in (1, 2, 3, 5, 7)] + [0.4, 1, 2]
COLOURS = {"notch": style.RED, "fixed step": style.GREEN, "variable step": style.FILTERED}


class Canceller(Explorer):
    """LMS with a fixed and with a variable step. The result is the variable step's output."""

    controls = (
        slider("step", "step μ, and first μ[n]", ojo.STEP, STEPS),
        slider("taps", "taps", ojo.TAPS, range(1, 33)),
        slider("drift", "mains drift (Hz)", 1.0, np.arange(0, 3.1, 0.1)),
        slider(
            "alpha", "forgetting α", ojo.ALPHA, (0.8, 0.9, 0.95, 0.97, 0.98, 0.995, 0.998, 0.999, 1)
        ),
        slider(
            "gamma", "error weight γ", ojo.GAMMA, (0, 1e-6, 1e-5, 3e-5, 1e-4, 1e-3, 3e-3, 1e-2, 0.1)
        ),
    )
    seconds = 8.0

    def default_signal(self) -> Signal:
        return synthesis.ecg(500, self.seconds).signal

    def build(self) -> None:
        ecg = self.ecg
        panels = self.figure.subplot_mosaic("ll;me")
        self.curves = {
            name: self.line(panels["l"], colour, label=name) for name, colour in COLOURS.items()
        }
        limits: dict[str, object] = {"xlim": (0, ecg.duration), "ylim": (-60, 20)}
        style.dress(
            panels["l"], "time (s)", "error ÷ ECG (dB)", "Learning curve: lower is better", **limits
        )
        style.legend(panels["l"])

        self.steps = {name: self.line(panels["m"], COLOURS[name]) for name in list(COLOURS)[1:]}
        self.limit = self.line(panels["m"], style.TRUTH, linestyle=":", label="unstable above")
        limits = {"xlim": (0, ecg.duration), "yscale": "log", "ylim": (1e-5, 5)}
        style.dress(panels["m"], "time (s)", "μ[n]", "Step size", **limits)
        style.legend(panels["m"])

        self.near = np.abs(ecg.times - min(2.15, ecg.duration - 0.4)) < 0.4
        self.t = ecg.times[self.near]
        self.traces = {
            name: self.line(panels["e"], colour, linewidth=0.9) for name, colour in COLOURS.items()
        }
        limits = {"xlim": self.t[[0, -1]], "ylim": style.span(ecg, margin=0.15)}
        style.dress(panels["e"], "time (s)", ecg.unit, "The three outputs", **limits)

    def update(self, step: float, taps: int, drift: float, alpha: float, gamma: float) -> Outcome:
        ecg = self.ecg
        noisy, reference = ojo.hum_and_reference(ecg, drift)
        outputs = {"notch": filters.iir_notch(ecg.fs, ojo.MAINS).apply(noisy).values}
        for name, rule in zip(self.steps, ((1.0, 0.0), (alpha, gamma)), strict=True):
            outputs[name], steps = adaptive.adapt(noisy, reference, step, taps, *rule)
            steps = np.where(np.isnan(steps) & ~ecg.gaps, step, steps)  # it stays there once lost
            self.steps[name].set_data(ecg.times[::4], np.maximum(steps[::4], 1e-9))
        limit = adaptive.step_limit(reference, taps)
        self.limit.set_data([0, ecg.duration], [limit, limit])

        scores, finished, settled = [], {}, ecg.duration / 4
        for name, output in outputs.items():
            self.curves[name].set_data(*self._learning_curve(output))
            self.traces[name].set_data(self.t, output[self.near])
            if np.isnan(output[~ecg.gaps]).any():
                scores.append(f"{name} diverges")
            else:
                finished[name] = ecg.with_values(output)
                scores.append(
                    f"{name} {metrics.snr(ecg.crop(settled), finished[name].crop(settled)):z.1f} dB"
                )
        score = f"SNR after {settled:.1f} s: {', '.join(scores)}."
        if len(finished) < len(outputs):
            score += f" Above μ = {limit:.2g}, each correction overshoots by more than it mends."
        code = f"adaptive.lms(noisy, reference, step={step:g}, taps={taps}, alpha={alpha:g}, gamma={gamma:g})"
        return Outcome(finished.get("variable step"), score, code)

    def _learning_curve(self, output: Array) -> tuple[Array, Array]:
        """The error's power in each 40 ms, against the ECG's. A runaway is pinned to the top."""
        ecg, size = self.ecg, round(0.04 * self.ecg.fs)
        error = (np.nan_to_num(output, nan=np.inf) - ecg.values)[: len(ecg) // size * size]
        error = error.reshape(-1, size)
        power = np.mean(error**2, axis=1) / np.nanvar(ecg.values)
        decibels = np.minimum(10 * np.log10(power + 1e-12), 18)
        return np.arange(len(power) + 1) * size / ecg.fs, np.append(0, decibels)
