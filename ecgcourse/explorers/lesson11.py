"""Lesson 11: sample too slowly, and store a filter in too few bits."""

from __future__ import annotations

import numpy as np
import scipy.signal
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ecglab import datasets, filters, metrics, noise, synthesis
from ecglab.explorer import Explorer, Outcome, menu, slider
from ecglab.plots import frequency, style
from ecglab.signal import Array, Signal, bridge_gaps

ANALOGUE = 4000  # Hz: so fast that it stands in for the voltage before the converter
ECG_BAND = 40  # Hz
HUM, HISS = 0.4, 0.4  # × the ECG's RMS size
MUSCLE = (45, 250)  # Hz: the part of muscle noise that a low-pass after the converter would remove
GUARD, GUARD_ORDER = 0.35, 6  # the anti-aliasing filter's cut-off as a share of the rate
SHOWN = (2, 4.5)  # s

POLE, MAINS, CUTOFF, ORDER = 0.995, 50, 1.0, 4  # the three filters whose coefficients are rounded
OUTSIDE = 1.0002  # four roots that are exactly on the unit circle are found to about this
RUNAWAY = 1e7  # an unstable output is cut off here, far off the picture


class Sampling(Explorer):
    """Hum and muscle noise above 40 Hz, sampled, and then low-passed. The result is at the new rate."""

    controls = (
        slider(
            "rate",
            "sampling rate (Hz)",
            70,
            (45, 50, 51, 55, 60, 65, 70, 80, 90, 100, 110, 130, 160, 200, 250, 360, 500),
        ),
        menu("kind", "noise", ("50 Hz mains", "60 Hz mains", "muscle")),
        menu("guard", "before sampling", ("no filter", "low-pass")),
    )
    seconds = 8.0

    def default_signal(self) -> Signal:
        return synthesis.ecg(1000, self.seconds).signal

    def build(self) -> None:
        self.analogue = truth = _sample(self.ecg, ANALOGUE)
        size = np.nanstd(truth.values)
        hiss = filters.butterworth(ANALOGUE, MUSCLE, 6, "bandpass").apply(noise.white(truth))
        self.noises = {f"{hz} Hz mains": noise.mains(truth, hz, HUM * size) for hz in (50, 60)}
        self.noises["muscle"] = hiss * (HISS * size / hiss.values.std())
        self.spectra = {name: metrics.spectrum(added, 1) for name, added in self.noises.items()}

        spectrum, trace = self.figure.subplots(2)
        spectrum.axvspan(0, ECG_BAND, color=style.SKY, alpha=0.15, linewidth=0)
        top = max(db.max() for _, db in self.spectra.values())
        self.before = self.line(spectrum, style.NOISY, linewidth=2.5, label="on the skin")
        self.after = self.line(spectrum, label="after sampling")
        self.limits = (top - 50, top + 10)
        self.nyquist = self.line(spectrum, style.TRUTH, linestyle="--", label="half the rate")
        limits = {"xlim": (0, 260), "ylim": self.limits}
        style.dress(
            spectrum, "frequency (Hz)", "power (dB)", "The noise alone (ECG band shaded)", **limits
        )
        shown = SHOWN if truth.duration > SHOWN[1] else (0, truth.duration)
        trace.plot(self.ecg.times, self.ecg.values, color=style.TRUTH, linewidth=0.8, label="truth")
        self.trace = self.line(trace, label="sampled, up to 40 Hz")
        style.dress(
            trace, "time (s)", truth.unit, "The ECG", xlim=shown, ylim=style.span(truth, margin=0.2)
        )
        style.legend(spectrum)
        style.legend(trace)

    def update(self, rate: float, kind: str, guard: str) -> Outcome:
        parts, code = [self.analogue, self.noises[kind]], "voltage"
        if guard == "low-pass":
            design = filters.butterworth(ANALOGUE, GUARD * rate, GUARD_ORDER)
            parts = [design.apply(part, "aligned") for part in parts]
            code = (
                f"filters.butterworth({ANALOGUE}, {GUARD * rate:g}, {GUARD_ORDER}).apply(voltage)"
            )
        ecg, added = (_sample(part, rate) for part in parts)
        self.before.set_data(*self.spectra[kind])
        self.after.set_data(*metrics.spectrum(added, 1))
        self.nyquist.set_data([rate / 2] * 2, self.limits)
        if rate > 2 * ECG_BAND:
            smooth = filters.butterworth(rate, ECG_BAND, 8)
            ecg, added = (smooth.apply(part, "zero-phase") for part in (ecg, added))
        self.trace.set_data(ecg.times, (ecg + added).values)
        inner = added.crop(0.5, added.duration - 0.5).values
        left = 100 * np.mean(inner**2) / np.mean(self.noises[kind].values ** 2)
        score = f"{left:.0f} % of the noise's power is left in the ECG's band."
        if "mains" in kind:
            hz = float(kind.split()[0])
            score = f"The hum appears at {abs(hz - rate * round(hz / rate)):g} Hz. {score}"
        return Outcome(ecg + added, score, f"{code}, read every 1/{rate:g} s")


def _sample(signal: Signal, rate: float) -> Signal:
    """What a converter reads: the value at each instant, with no filtering."""
    times = np.arange(int(signal.times[-1] * rate) + 1) / rate
    return Signal(np.interp(times, signal.times, signal.values), rate, signal.unit, signal.lead)


class WordLength(Explorer):
    """Three filters with rounded coefficients. The result is the output of the high-pass's sections."""

    controls = (slider("bits", "bits after the point", 22, range(3, 33)),)

    def default_signal(self) -> Signal:
        return datasets.example().crop(5, 15)

    def build(self) -> None:
        fs = self.ecg.fs
        self.notch = filters.iir_notch(fs, MAINS)
        self.highpass = filters.butterworth(fs, CUTOFF, ORDER, "highpass")
        panels = self.figure.subplot_mosaic("dnh;eee", height_ratios=(5, 4))
        spread = 3 * np.abs(1 - self.highpass.poles).max()
        self.dc = self._plane(panels["d"], f"Pole at {POLE}", np.array([POLE]), 0.99, 0.025)
        self.notched = self._plane(
            panels["n"], f"{MAINS} Hz notch", self.notch.poles, self.notch.zeros[0], 0.06
        )
        panels["n"].plot(self.notch.zeros.real, self.notch.zeros.imag, ".", color=style.GREY)
        self.zeros = self.line(panels["n"], style.TRUTH, **frequency.ZERO)
        title = f"{CUTOFF:g} Hz high-pass, order {ORDER}"
        self.sections = self._plane(panels["h"], title, self.highpass.poles, 1 - spread / 4, spread)
        self.piece = self.line(panels["h"], style.RED, **frequency.POLE | {"marker": "+", "ms": 11})
        trace, exact = panels["e"], self.highpass.apply(self.ecg - self._level)
        self.in_one = self.line(trace, style.RED, linewidth=0.9, label="in one piece (+)")
        self.in_sections = self.line(trace, linewidth=0.9, label="in sections (×)")
        limits = {"xlim": (0, self.ecg.duration), "ylim": style.span(exact, margin=0.3)}
        style.dress(trace, "time (s)", self.ecg.unit, "The high-pass's output", **limits)
        style.legend(trace)

    @property
    def _level(self) -> float:
        return float(np.nanmedian(self.ecg.values))

    def _plane(
        self, axes: Axes, title: str, exact: np.ndarray, at: complex, reach: float
    ) -> Line2D:
        """A close view of the z-plane, with the exact poles as dots, and a line for the rounded ones."""
        x, y = at.real, abs(at.imag)
        frequency.z_plane(axes, title, xlim=(x - reach, x + reach), ylim=(y - reach, y + reach))
        axes.set_aspect("auto")
        axes.plot(exact.real, exact.imag, ".", color=style.GREY)
        return self.line(axes, **frequency.POLE)

    def update(self, bits: int) -> Outcome:
        def rounded(values: Array | float) -> np.ndarray:
            return np.round(np.multiply(values, 2.0**bits)) / 2.0**bits

        fs, pole = self.ecg.fs, float(rounded(POLE))
        b, a = np.split(self.notch.sections[0], 2)
        notch = filters.Filter(fs, sections=np.r_[b[0] * rounded(b / b[0]), rounded(a)])
        # A high-pass's numerators are small whole numbers, but for the gain, so only its poles move.
        sections = self.highpass.sections.copy()
        sections[:, 3:] = rounded(sections[:, 3:])
        highpass = filters.Filter(fs, sections=sections)
        b, a = scipy.signal.sos2tf(self.highpass.sections)
        together = np.roots(rounded(a))
        for line, roots in (
            (self.dc, np.array([pole])),
            (self.notched, notch.poles),
            (self.zeros, notch.zeros),
            (self.sections, highpass.poles),
            (self.piece, together),
        ):
            line.set_data(roots.real, roots.imag)

        x = bridge_gaps(self.ecg.values - self._level)
        exact = scipy.signal.sosfilt(self.highpass.sections.copy(), x)
        verdicts, outputs = [], []
        for line, poles, y in (
            (self.in_sections, highpass.poles, scipy.signal.sosfilt(sections, x)),
            (self.in_one, together, scipy.signal.lfilter(b, rounded(a), x)),
        ):
            overflowed = np.isnan(y)
            y = np.nan_to_num(y).clip(-RUNAWAY, RUNAWAY)
            outputs.append(self.ecg.with_values(np.where(self.ecg.gaps, np.nan, y)))
            line.set_data(self.ecg.times, np.where(overflowed, np.nan, outputs[-1].values))
            error = f"is {100 * (y - exact).std() / exact.std():.0f} % off"
            verdicts.append("is unstable" if np.abs(poles).max(initial=0) > OUTSIDE else error)
        return Outcome(
            outputs[0],
            f"The pole is {pole:.4f}. The notch leaves {100 * notch.gain(MAINS):.0f} % of the hum. "
            f"In sections the high-pass {verdicts[0]}; in one piece it {verdicts[1]}.",
            f"np.round(coefficients * 2**{bits}) / 2**{bits}",
        )
