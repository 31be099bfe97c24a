"""The primer: step a convolution along a beat, and walk a point round the unit circle."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from ecglab import datasets, filters
from ecglab.explorer import Explorer, Outcome, menu, slider
from ecglab.plots import frequency, style
from ecglab.signal import Signal, bridge_gaps

# Each filter's taps, and the code for them.
TAPS = {
    "0.5, 0.3, 0.2": ([0.5, 0.3, 0.2], "[0.5, 0.3, 0.2]"),
    "3-point average": ([1 / 3] * 3, "np.ones(3) / 3"),
    "7-point average": ([1 / 7] * 7, "np.ones(7) / 7"),
    "1, −1": ([1.0, -1.0], "[1, -1]"),
}
EARLIER = 6  # samples shown before n = 0: as far back as the longest filter reaches
PEAK, LAST = 25, 50  # the n of the tallest sample, and the last n: a QRS complex and its sides
NOTCH_ANGLE = 60  # degrees: the mains, at the example's sampling rate
RING: dict[str, Any] = frequency.ZERO | {"ms": 9}


class _Primer(Explorer):
    def default_signal(self) -> Signal:
        return datasets.example().crop(29, 31)


class Convolution(_Primer):
    """The taps slide along the tallest beat, and each position gives one output sample."""

    controls = (
        slider("n", "output sample n", 22, range(LAST + 1)),
        menu("taps", "taps", TAPS),
    )

    def build(self) -> None:
        top, middle, bottom = self.figure.subplots(3, sharex=True, height_ratios=(3, 2, 3))
        values = bridge_gaps(self.ecg.values)
        self.first = EARLIER + int(values[EARLIER + PEAK : PEAK - LAST].argmax())
        self.x = values[self.first - EARLIER : self.first + LAST + 1]
        n, unit = np.arange(-EARLIER, LAST + 1), self.ecg.unit
        limits = {"xlim": (-EARLIER - 1, LAST + 1), "ylim": style.span(self.x, np.diff(self.x))}

        top.plot(n, self.x, "o-", color=style.NOISY, ms=4, linewidth=0.8)
        self.used = self.line(top, style.GREEN, **RING)
        style.dress(top, "", unit, "The input x", **limits)
        middle.axhline(0, color=style.GREY, linewidth=0.8)
        self.stems = self.line(middle, style.GREEN, linewidth=4, solid_capstyle="butt")
        style.dress(middle, "", "tap", "The taps", ylim=(-1.1, 1.1))
        bottom.plot(n, self.x, color=style.NOISY, linewidth=0.8, alpha=0.6)
        self.output = self.line(bottom, marker="o", ms=4, linewidth=0.8)
        self.newest = self.line(bottom, **RING)
        counted = f"n, counted from sample {self.first} of the ECG"
        style.dress(bottom, counted, unit, "The output y so far", **limits)

    def update(self, n: int, taps: str) -> Outcome:
        h, code = np.array(TAPS[taps][0]), TAPS[taps][1]
        y = np.convolve(self.x, h)[EARLIER : EARLIER + n + 1]
        places = n - np.arange(len(h))
        used = self.x[EARLIER + places]
        self.used.set_data(places, used)
        _segments(self.stems, places, places + 1j * h)
        self.output.set_data(np.arange(n + 1), y)
        self.newest.set_data([n], [y[n]])
        terms = [f"{_factor(tap)} × {_factor(sample)}" for tap, sample in zip(h, used, strict=True)]
        if len(terms) > 3:
            terms[2:-1] = ["…"]
        return Outcome(
            filters.Filter(self.ecg.fs, h).apply(self.ecg),
            f"y[{n}] = {' + '.join(terms)} = {y[n]:z.2f} {self.ecg.unit}.".replace("-", "−"),
            f"filters.Filter(fs={self.ecg.fs:g}, taps={code}).apply(ecg)",
        )


class UnitCircle(_Primer):
    """A point walks round the unit circle, and its distances to the zeros and poles give the gain."""

    controls = (
        menu("kind", "filter", ("3-point average", "feedback", "notch")),
        slider("angle", "angle ω (degrees)", 60, range(0, 181, 3)),
        slider("radius", "pole radius", 0.8, (0.5, 0.7, 0.8, 0.9, 0.95)),
    )

    def unused(self) -> tuple[str, ...]:
        return ("radius",) if self.settings["kind"] == "3-point average" else ()

    def build(self) -> None:
        plane, gain = self.figure.subplots(1, 2, width_ratios=(4, 5))
        title = "Zeros ○, poles × and the point z ●"
        frequency.z_plane(plane, title, xlim=(-1.2, 1.2), ylim=(-1.2, 1.2))
        self.to_zeros = self.line(plane, style.GREEN, linewidth=2)
        self.to_poles = self.line(plane, style.RED, linewidth=2, linestyle="--")
        self.zeros = self.line(plane, style.TRUTH, **frequency.ZERO)
        self.poles = self.line(plane, style.RED, **frequency.POLE)
        self.point = self.line(plane, marker="o", ms=7)
        self.curve = self.line(gain, linewidth=2)
        self.tip = self.line(gain, marker="o", ms=7)
        limits = {"xlim": style.span(0, self.ecg.fs / 2, margin=0.02), "ylim": (-0.04, 1.4)}
        style.dress(gain, "frequency (Hz)", "gain", "The gain so far", **limits)

    def update(self, kind: str, angle: int, radius: float) -> Outcome:
        design, code = self._design(kind, radius)
        z, zeros, poles = np.exp(1j * np.radians(angle)), design.zeros, design.poles
        self.point.set_data([z.real], [z.imag])
        self.zeros.set_data(zeros.real, zeros.imag)
        self.poles.set_data(poles.real, poles.imag)
        _segments(self.to_zeros, z, zeros)
        _segments(self.to_poles, z, poles)
        hz = np.arange(angle + 1) / 360 * self.ecg.fs
        b0 = design.taps[0] * design.sections[:, 0].prod()
        gain = b0 * np.abs(z - zeros).prod() / np.abs(z - poles).prod()
        self.curve.set_data(hz, design.gain(hz))
        self.tip.set_data([hz[-1]], [gain])
        above = "".join(f" × {distance:.3f}" for distance in np.abs(z - zeros))
        below = "".join(f" ÷ {distance:.3f}" for distance in np.abs(z - poles))
        score = f"At {hz[-1]:.4g} Hz the gain is {b0:.3f}{above}{below} = {gain:.2f}."
        return Outcome(design.apply(self.ecg), score, f"{code}.apply(ecg)")

    def _design(self, kind: str, radius: float) -> tuple[filters.Filter, str]:
        fs = self.ecg.fs
        if kind == "notch":
            hz = NOTCH_ANGLE / 360 * fs
            code = f"filters.iir_notch(fs={fs:g}, frequency={hz:g}, radius={radius:g})"
            return filters.iir_notch(fs, hz, radius), code
        if kind == "feedback":
            code = (
                f"filters.Filter(fs={fs:g}, sections=[[{1 - radius:g}, 0, 0, 1, {-radius:g}, 0]])"
            )
            return filters.Filter(fs, sections=np.array([[1 - radius, 0, 0, 1, -radius, 0]])), code
        return filters.Filter(fs, np.ones(3) / 3), f"filters.Filter(fs={fs:g}, taps=np.ones(3) / 3)"


def _segments(line: Line2D, starts: ArrayLike, ends: ArrayLike) -> None:
    """Make one line into separate strokes between points, which are given as complex numbers."""
    points = np.column_stack(np.broadcast_arrays(starts, ends, complex(np.nan, np.nan))).ravel()
    line.set_data(points.real, points.imag)


def _factor(value: float) -> str:
    text = f"{value:z.3f}".rstrip("0").rstrip(".")
    return f"({text})" if text.startswith("-") else text
