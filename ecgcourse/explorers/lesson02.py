"""Lesson 02: an FIR band-stop and an IIR notch against the same hum."""

from __future__ import annotations

import numpy as np

from ecgcourse.papers import nigam
from ecglab import datasets, filters, metrics, noise
from ecglab.explorer import Explorer, Outcome, menu, slider
from ecglab.plots import style
from ecglab.signal import Signal

RADII = (0.5, 0.7, 0.8, 0.85, 0.9, 0.93, 0.95, 0.96, 0.97, 0.98, 0.985, 0.99, 0.995, 0.998, 0.999)


class Hum(Explorer):
    """Both of Nigam's filters on an ECG with 60 Hz hum added. The menu picks the result."""

    controls = (
        slider("order", "FIR order", 100, range(10, 402, 2)),
        slider("low", "FIR low edge (Hz)", nigam.BAND[0], np.arange(50, 60, 0.5)),
        slider("high", "FIR high edge (Hz)", nigam.BAND[1], np.arange(60.5, 70.5, 0.5)),
        slider("radius", "notch radius", nigam.RADIUS, RADII),
        menu("keep", "result from the", ("FIR", "notch")),
    )

    def default_signal(self) -> Signal:
        return datasets.example().crop(177, 187)

    def build(self) -> None:
        ecg = self.ecg
        self.noisy = noisy = noise.add(ecg, noise.mains(ecg, nigam.MAINS), snr=6)
        (gain, spectrum), starts = self.figure.subplots(2, 2, height_ratios=(2, 3))
        self.hz = np.linspace(40, min(80, ecg.fs / 2), 401)
        hz, power = metrics.spectrum(noisy)
        peak = power[hz >= 40].max()
        spectrum.plot(hz, power, color=style.NOISY, linewidth=1.2, label="noisy")
        self.first = ecg.times < 1.0
        self.t = ecg.times[self.first]
        low, high = style.span(noisy.values[self.first])
        size = 2.2 * np.nanstd((noisy - ecg).values)
        self.shelf = low - size

        self.lines = {}
        for name, colour, start in zip(
            ("FIR", "notch"), (style.FILTERED, style.GREEN), starts, strict=True
        ):
            start.plot(self.t, ecg.values[self.first], color=style.TRUTH, lw=0.8, label="truth")
            self.lines[name] = (
                self.line(gain, colour, label=name),
                self.line(spectrum, colour),
                self.line(start, colour, linewidth=1, label="filtered"),
                self.line(start, style.REMOVED, linewidth=0.7, label="removed"),
            )
            limits = {"xlim": (0, 1), "ylim": (self.shelf - size, high)}
            style.dress(
                start,
                "time (s)",
                f"{ecg.unit} (removed: drawn lower)",
                f"{name} start-up",
                **limits,
            )
            style.legend(start)
        style.dress(gain, "frequency (Hz)", "gain (dB)", "Response", xlim=(40, 80), ylim=(-60, 6))
        limits = {"xlim": (40, 80), "ylim": (peak - 65, peak + 5)}
        style.dress(spectrum, "frequency (Hz)", "power (dB)", "Spectrum", **limits)
        style.legend(gain)
        style.legend(spectrum)

    def update(self, order: int, low: float, high: float, radius: float, keep: str) -> Outcome:
        fs, settled = self.ecg.fs, self.ecg.duration / 5
        designs = {
            "FIR": filters.fir_bandstop(fs, (low, high), order),
            "notch": filters.iir_notch(fs, nigam.MAINS, radius),
        }
        code = {
            "FIR": f"filters.fir_bandstop(fs={fs:g}, band=({low:g}, {high:g}), order={order})",
            "notch": f"filters.iir_notch(fs={fs:g}, frequency=60, radius={radius:g})",
        }
        outputs, scores = {}, []
        for name, design in designs.items():
            gain, power, start, removed = self.lines[name]
            outputs[name], aligned = design.apply(self.noisy), design.apply(self.noisy, "aligned")
            gain.set_data(self.hz, design.gain_db(self.hz))
            hz, db = metrics.spectrum(outputs[name].crop(settled))
            power.set_data(hz[hz > 39], db[hz > 39])
            start.set_data(self.t, outputs[name].values[self.first])
            removed.set_data(self.t, (self.noisy - aligned).values[self.first] + self.shelf)
            snr = metrics.snr(self.ecg.crop(settled), aligned.crop(settled))
            scores.append(
                f"{name}: gain at 60 Hz {design.gain(nigam.MAINS):.4f}, "
                f"delay {1000 * design.delay():.0f} ms, SNR 6 → {snr:.1f} dB."
            )
        return Outcome(outputs[keep], "  ".join(scores), code[keep])
