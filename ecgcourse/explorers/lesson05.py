"""Lesson 05: five smoothers and a polynomial; and what an offset does to three SNRs."""

from __future__ import annotations

import numpy as np

from ecgcourse.papers import thakur_rathore as thakur
from ecgcourse.papers import walke_deshpande as walke
from ecglab import distortion, filters, metrics, noise, synthesis
from ecglab.explorer import Explorer, Outcome, menu, slider
from ecglab.plots import style
from ecglab.signal import Signal

# Each family's design function, and the controls that it takes.
FAMILIES = {
    "Savitzky-Golay": ("savitzky_golay", ("frame", "degree")),
    "Butterworth": ("butterworth", ("cutoff", "order")),
    "Chebyshev I": ("chebyshev1", ("cutoff", "order", "ripple")),
    "Chebyshev II": ("chebyshev2", ("cutoff", "order")),
    "elliptic": ("elliptic", ("cutoff", "order", "ripple")),
}


class Smoothers(Explorer):
    """Smooth an ECG with hiss and wander, then subtract a polynomial."""

    controls = (
        menu("family", "family", FAMILIES),
        menu("timing", "timing", ("no delay", "causal")),
        slider("polynomial", "baseline degree", 6, range(31)),
        slider("order", "order", walke.ORDER, range(1, 13)),
        slider("cutoff", "cut-off (Hz)", walke.CUTOFF, range(5, 101, 5)),
        slider("ripple", "ripple (dB)", walke.RIPPLE, (0.01, 0.03, 0.3, 0.5, 1, 2, 3)),
        slider("frame", "frame (samples)", walke.FRAME, range(5, 82, 2)),
        slider("degree", "fit degree", walke.DEGREE, range(12)),
    )

    def default_signal(self) -> Signal:
        return synthesis.ecg(360).signal

    def unused(self) -> tuple[str, ...]:
        taken = FAMILIES[self.settings["family"]][1]
        return tuple(control.name for control in self.controls[3:] if control.name not in taken)

    def build(self) -> None:
        ecg = self.ecg
        self.hissing = noise.add(ecg, noise.white(ecg), walke.INPUT_SNR)
        self.noisy = self.hissing + (noise.add(ecg, noise.wander(ecg), 3) - ecg)
        self.r_time = (
            0.4
            + np.nan_to_num(ecg.values, nan=-np.inf)[
                round(0.4 * ecg.fs) : -round(0.4 * ecg.fs)
            ].argmax()
            / ecg.fs
        )
        self.near = np.abs(ecg.times - self.r_time - 0.05) < 0.3
        self.t = ecg.times[self.near]
        panels = self.figure.subplot_mosaic("gb;ee")
        self.hz, self.gain = np.linspace(0, min(120, ecg.fs / 2), 361), self.line(panels["g"])
        style.dress(
            panels["g"],
            "frequency (Hz)",
            "gain (dB)",
            "Response",
            xlim=self.hz[[0, -1]],
            ylim=(-60, 5),
        )

        beat, trace = panels["b"], panels["e"]
        beat.plot(self.t, self.hissing.values[self.near], color=style.NOISY, linewidth=0.7)
        beat.plot(self.t, ecg.values[self.near], color=style.TRUTH, linewidth=1, label="truth")
        self.beat = self.line(beat, label="filtered")
        style.dress(beat, "time (s)", ecg.unit, "One beat, hiss only", xlim=self.t[[0, -1]])
        trace.plot(ecg.times, self.noisy.values, color=style.NOISY, linewidth=0.7, label="noisy")
        self.baseline = self.line(trace, style.REMOVED, linewidth=2, label="removed polynomial")
        self.drop = 0.8 * np.ptp(style.span(ecg)) - np.nanmin(self.noisy.values)
        self.trace = self.line(trace, linewidth=0.8, label="filtered, drawn lower")
        limits = style.span(self.noisy, ecg - np.nanmean(ecg.values) - self.drop)
        style.dress(
            trace, "time (s)", ecg.unit, "With wander too", xlim=(0, ecg.duration), ylim=limits
        )
        style.legend(beat)
        style.legend(trace)

    def update(
        self, family: str, timing: str, polynomial: int, **design_settings: float
    ) -> Outcome:
        ecg, (function, taken) = self.ecg, FAMILIES[family]
        keywords = {name: design_settings[name] for name in taken}
        design = getattr(filters, function)(ecg.fs, **keywords)
        mode = "causal" if timing == "causal" else "zero-phase" if "order" in taken else "aligned"
        smooth, both = design.apply(self.hissing, mode), design.apply(self.noisy, mode)
        output = filters.remove_polynomial(both, polynomial)
        self.gain.set_data(self.hz, design.gain_db(self.hz) * (2 if mode == "zero-phase" else 1))
        self.beat.set_data(self.t, smooth.values[self.near])
        self.baseline.set_data(ecg.times, (both - output).values)
        self.trace.set_data(ecg.times, output.values - self.drop)
        height, shift = distortion.r_change(ecg, design.apply(ecg, mode), [self.r_time])
        arguments = ", ".join(f"{name}={value:g}" for name, value in keywords.items())
        return Outcome(
            output,
            f"Hiss only: SNR {walke.INPUT_SNR} → {metrics.snr(ecg, smooth):.1f} dB, R height "
            f"{height:+z.1f} %, R time {shift:+.0f} ms. With wander: "
            f"{metrics.snr(ecg, self.noisy):.1f} → {metrics.snr(ecg, output):.1f} dB.",
            f'filters.remove_polynomial(filters.{function}({ecg.fs:g}, {arguments}).apply(noisy, "{mode}"), {polynomial})',
        )


class Offset(Explorer):
    """Add a constant to a noisy ECG and to its truth, and watch three "SNRs"."""

    controls = (
        slider("offset", "constant added (mV)", 0.0, [*np.arange(0, 6.1, 0.2), 5.12]),
        slider("snr", "true SNR (dB)", 10, range(0, 31, 2)),
    )
    seconds = 5.0

    def default_signal(self) -> Signal:
        return synthesis.ecg(360, self.seconds).signal

    def build(self) -> None:
        ecg = self.ecg
        self.scale = 1 if ecg.unit == "mV" else thakur.GAIN
        trace, bars = self.figure.subplots(1, 2)
        self.trace = self.line(trace, style.NOISY, linewidth=0.9)
        limits = style.span(ecg, ecg + 6 * self.scale)
        style.dress(
            trace,
            "time (s)",
            ecg.unit,
            "The same ECG, the same noise",
            xlim=(0, ecg.duration),
            ylim=limits,
        )
        names = [
            "ratio of variances\n(dB), as in\nthis course",
            "mean ÷ std,\nour guess at\nWalke's",
            "ratio of mean squares\n(dB), our reading\nof Thakur's",
        ]
        colours = [style.FILTERED, style.GREEN, style.RED]
        self.bars = [self.moving(bar) for bar in bars.bar(names, 0, 0.6, color=colours)]
        style.dress(bars, "", "score", "Three things called SNR", ylim=(-3, 62))
        bars.tick_params("x", labelsize=8.5)

    def update(self, offset: float, snr: int) -> Outcome:
        truth = self.ecg + offset * self.scale
        noisy = noise.add(truth, noise.white(truth), snr)
        scores = (
            metrics.snr(truth, noisy),
            walke.mean_over_std(noisy),
            thakur.power_ratio(truth, noisy),
        )
        self.trace.set_data(noisy.times, noisy.values)
        for bar, score in zip(self.bars, scores, strict=True):
            bar.set_height(score)
        return Outcome(
            noisy,
            "Variances: {:z.1f} dB. Mean ÷ std: {:z.1f}. Mean squares: {:z.1f} dB.".format(*scores),
            f"noise.add(ecg + {offset * self.scale:g}, noise.white(ecg), snr={snr})",
        )
