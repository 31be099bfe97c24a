"""Lesson 03: the windowed notch, and the three-stage cascade."""

from __future__ import annotations

import numpy as np
import scipy.signal

from ecgcourse.papers import ojo_mbachu as ojo
from ecglab import filters, metrics, noise, synthesis
from ecglab.explorer import Explorer, Outcome, menu, slider
from ecglab.plots import style
from ecglab.signal import Array, Signal

ORDERS, WIDTHS = np.arange(20, 201, 2), np.arange(2, 41)
WINDOW = menu("window", "window", filters.WINDOWS, "sine")
ORDER = slider("order", "order", ojo.ORDER, ORDERS)


def _resampled(ecg: Signal, fs: float) -> Signal:
    times = np.arange(int(ecg.duration * fs)) / fs
    return Signal(np.interp(times, ecg.times, ecg.values), fs, ecg.unit, ecg.lead)


class Window(Explorer):
    """A windowed band-stop against 50 Hz hum. The signal is resampled to the chosen rate."""

    controls = (
        WINDOW,
        ORDER,
        slider("fs", "sampling rate (Hz)", 900, range(300, 1501, 50)),
        slider("low", "low edge (Hz)", ojo.BAND[0], np.arange(30, 49.5, 0.5)),
        slider("high", "high edge (Hz)", ojo.BAND[1], np.arange(51, 70.5, 0.5)),
    )
    seconds = 5.0

    def default_signal(self) -> Signal:
        return synthesis.ecg(1000, self.seconds).signal

    def build(self) -> None:
        (taps, gain), (chart, trace) = self.figure.subplots(2, 2)
        self.weights = self.line(taps, style.GREY, label="window")
        self.taps = self.line(taps, linewidth=1, label="taps × 10")
        style.dress(
            taps, "samples from the middle", "weight", "Taps", xlim=(-100, 100), ylim=(-1, 1.2)
        )
        gain.axvline(ojo.MAINS, color=style.NOISY, linewidth=1)
        self.hz, self.gain = np.linspace(0, 100, 401), self.line(gain)
        style.dress(gain, "frequency (Hz)", "gain (dB)", "Response", xlim=(0, 100), ylim=(-70, 6))

        self.maps: dict[tuple[float, str], Array] = {}
        edges = (19, 201, 1.5, 40.5)
        look = {"vmin": 0, "vmax": 50, "aspect": "auto", "interpolation": "none"}
        self.map = self.moving(chart.imshow([[0]], origin="lower", extent=edges, **look))
        self.figure.colorbar(self.map, label="dB", pad=0.01)
        self.here = self.line(chart, style.RED, marker="o", markeredgecolor="white", markersize=8)
        style.dress(chart, "order", "band width (Hz)", "Attenuation, for a band centred on 50 Hz")

        trace.plot(self.ecg.times, self.ecg.values, color=style.TRUTH, linewidth=1, label="truth")
        self.trace = self.line(trace, linewidth=1, label="filtered")
        limits = {"xlim": (0.9, 1.7), "ylim": style.span(self.ecg, margin=0.2)}
        style.dress(trace, "time (s)", self.ecg.unit, "The ECG", **limits)
        style.legend(taps)
        style.legend(trace)

    def update(self, window: str, order: int, fs: int, low: float, high: float) -> Outcome:
        design = filters.fir_bandstop(fs, (low, high), order, window)
        k = np.arange(order + 1) - order // 2
        self.weights.set_data(k, filters.window(window, order))
        self.taps.set_data(k, 10 * design.taps)
        self.gain.set_data(self.hz, design.gain_db(self.hz))
        if (fs, window) not in self.maps:  # at most 175 small arrays
            self.maps[fs, window] = ojo.attenuation_map(fs, ORDERS, WIDTHS, window)
        self.map.set_data(self.maps[fs, window])
        self.here.set_data([order], [high - low])

        truth = _resampled(self.ecg, fs)
        output = design.apply(noise.add(truth, noise.mains(truth), snr=0), "aligned")
        self.trace.set_data(output.times, output.values)
        inner = (0.4, truth.duration - 0.4)
        return Outcome(
            output,
            f"50 Hz is down {-design.gain_db(ojo.MAINS):.2f} dB. "
            f"SNR 0 → {metrics.snr(truth.crop(*inner), output.crop(*inner)):.1f} dB, away from the ends.",
            f'filters.fir_bandstop(fs={fs}, band=({low:g}, {high:g}), order={order}, window="{window}")',
        )


class Cascade(Explorer):
    """High-pass, low-pass and notch in turn, at 1000 Hz, against wander, hiss and hum."""

    controls = (
        WINDOW,
        slider(
            "long", "high-pass order", ojo.ORDER, [*range(100, 1000, 100), *range(1000, 3001, 200)]
        ),
        slider("order", "other orders", ojo.ORDER, ORDERS),
    )

    def default_signal(self) -> Signal:
        return synthesis.ecg(1000, self.seconds).signal

    def build(self) -> None:
        self.truth = truth = _resampled(self.ecg, 1000)
        self.noisy = truth
        for kind, snr in ((noise.wander, -3), (noise.white, 12), (noise.mains, 6)):
            self.noisy += noise.add(truth, kind(truth), snr) - truth
        self.near = np.abs(truth.times - truth.duration / 2) < 0.6
        self.t = truth.times[self.near]
        panels = self.figure.subplot_mosaic("abc;eeg")
        limits = style.span(self.noisy.values[self.near], truth.values[self.near])
        titles = ("After the high-pass", "and the low-pass", "and the notch")
        self.stages = []
        for key, title in zip("abc", titles, strict=True):
            self.stages.append(self.line(panels[key], linewidth=0.6))
            style.dress(
                panels[key], "time (s)", truth.unit, title, xlim=self.t[[0, -1]], ylim=limits
            )
        trace = panels["e"]
        trace.plot(truth.times, self.noisy.values, color=style.NOISY, linewidth=0.8, label="noisy")
        self.trace = self.line(trace, linewidth=0.9, label="filtered")
        limits = style.span(self.noisy, truth - np.nanmean(truth.values))
        style.dress(
            trace, "time (s)", truth.unit, "In and out", xlim=(0, truth.duration), ylim=limits
        )
        style.legend(trace)
        self.gain = self.line(panels["g"])
        style.dress(
            panels["g"],
            "frequency (Hz)",
            "gain",
            "All three",
            xscale="log",
            xlim=(0.1, 300),
            ylim=(0, 1.25),
        )

    def update(self, window: str, long: int, order: int) -> Outcome:
        stages = ojo.cascade(long, order, window).values()
        output = self.noisy
        for line, design in zip(self.stages, stages, strict=True):
            output = design.apply(output, "aligned")
            line.set_data(self.t, output.values[self.near])
        self.trace.set_data(output.times, output.values)
        high, low, notch = stages
        whole = high.then(low).then(notch)
        hz, response = scipy.signal.freqz(
            whole.taps, worN=8192, fs=1000
        )  # by FFT: the taps are many
        self.gain.set_data(hz[1:], np.abs(response[1:]))
        before, after = (metrics.snr(self.truth, s) for s in (self.noisy, output))
        return Outcome(
            output,
            f"The high-pass passes {100 * abs(high.taps.sum()):.0f} % of DC. The delay is "
            f"{whole.order / 2000:.2f} s. SNR {before:.1f} → {after:.1f} dB.",
            f'filters.fir_highpass(1000, 0.5, {long}, "{window}")'
            f'.then(filters.fir_lowpass(1000, 100, {order}, "{window}"))'
            f'.then(filters.fir_bandstop(1000, (40, 60), {order}, "{window}"))',
        )
