"""Lesson 06: wavelet coefficients and their thresholds; and how the wavelets rank."""

from __future__ import annotations

import numpy as np
import pandas as pd
import pywt

from ecgcourse.papers import thakur_rathore as thakur
from ecgcourse.papers.thakur_rathore import sweep
from ecglab import datasets, metrics, wavelets
from ecglab.explorer import Explorer, Outcome, menu, slider
from ecglab.plots import style
from ecglab.signal import Signal

DEEPEST = 8
SHOWN = 1.2  # s: two beats, with room between the finest level's coefficients
FOLLOWED = {"sym20": style.FILTERED, "db6": style.GREEN, "haar": style.RED}


class Wavelets(Explorer):
    """Thakur and Rathore's wavelet denoiser and Blackman FIR, on one of their three noises."""

    controls = (
        menu("wavelet", "wavelet", thakur.WAVELETS, "sym4"),
        slider("level", "level", thakur.LEVEL, range(1, DEEPEST + 1)),
        menu("rule", "rule", wavelets.RULES),
        menu("shrink", "shrinking", ("soft", "hard")),
        menu("sigma", "noise level σ from", ("finest", "each")),
        menu("approximation", "approximation", ("keep", "drop")),
        menu("kind", "noise", thakur.NOISES),
        slider(
            "amplitude",
            "noise size (mV)",
            thakur.AMPLITUDE,
            [*sweep.AMPLITUDES, *np.arange(0.025, 0.51, 0.025)],
        ),
    )

    def default_signal(self) -> Signal:
        return datasets.example().crop(177, 187)

    def build(self) -> None:
        ecg = self.ecg
        panels = self.figure.subplot_mosaic("cw;cf")
        self.shown = ((ecg.duration - SHOWN) / 2, (ecg.duration + SHOWN) / 2)
        rows = panels["c"]
        self.coefficients = self.line(rows, style.GREY, linewidth=0.7, label="zeroed")
        self.limits = self.line(rows, style.RED, linewidth=0.8, label="threshold")
        self.survivors = self.line(rows, marker=".", markersize=4, linestyle="", label="kept")
        style.dress(
            rows, "time (s)", "level (each row to its own scale)", "Details", xlim=self.shown
        )
        self.labels = [
            self.moving(rows.text(self.shown[0], 0, "", va="center", ha="right"))
            for _ in range(DEEPEST)
        ]
        rows.set(ylim=(1, 0), yticks=[])
        rows.yaxis.labelpad = 18
        style.legend(rows)

        self.near = (ecg.times >= self.shown[0]) & (ecg.times <= self.shown[1])
        self.t = ecg.times[self.near]
        self.traces = []
        for axes, title in ((panels["w"], "Wavelet"), (panels["f"], "FIR")):
            noisy = self.line(axes, style.NOISY, linewidth=0.6, label="noisy")
            self.moving(
                axes.plot(self.t, ecg.values[self.near], color=style.TRUTH, lw=0.8, label="truth")[
                    0
                ]
            )
            self.traces.append((noisy, self.line(axes, linewidth=1, label="filtered")))
            limits = style.span(ecg.values[self.near], margin=0.2)
            style.dress(axes, "time (s)", ecg.unit, title, xlim=self.shown, ylim=limits)
        style.legend(panels["w"])

    def update(
        self,
        wavelet: str,
        level: int,
        rule: str,
        shrink: str,
        sigma: str,
        approximation: str,
        kind: str,
        amplitude: float,
    ) -> Outcome:
        ecg, keep = self.ecg, approximation == "keep"
        noisy = ecg + thakur.make_noise(
            ecg, kind, amplitude * (1 if ecg.unit == "mV" else thakur.GAIN)
        )
        output = wavelets.denoise(noisy, wavelet, level, rule, shrink, sigma, keep)
        fir = thakur.fir(ecg.fs, kind).apply(noisy, "aligned")
        for (before, after), signal in zip(self.traces, (output, fir), strict=True):
            before.set_data(self.t, noisy.values[self.near])
            after.set_data(self.t, signal.values[self.near])
        details = wavelets.decompose(noisy, wavelet, level)[1:]
        self._draw_levels(details[::-1], wavelets.thresholds(noisy, details, rule, sigma)[::-1])
        scores = (metrics.snr(ecg, signal) for signal in (noisy, output, fir))
        return Outcome(
            output,
            "True SNR: noisy {:.1f} dB, wavelet {:.1f} dB, Blackman FIR {:.1f} dB.".format(*scores),
            f'wavelets.denoise(noisy, "{wavelet}", {level}, "{rule}", "{shrink}", "{sigma}", approximation={keep})',
        )

    def _draw_levels(self, details: list[np.ndarray], limits: list[float]) -> None:
        """Each level in a row of its own, the finest on top. NaN lifts the pen between rows."""
        wiggles, kept, lines = [], [], []
        for label in self.labels:
            label.set_text("")
        for row, (d, limit) in enumerate(zip(details, limits, strict=True)):
            step = 2 ** (row + 1) / self.ecg.fs
            t = (np.arange(len(d)) - (len(d) - 1) / 2) * step + self.ecg.duration / 2
            near = (t > self.shown[0] - step) & (t < self.shown[1] + step)
            t, d = t[near], d[near]
            middle = (row + 0.5) / len(details)
            scale = 0.45 / len(details) / max(np.abs(d).max(), 1.2 * limit, 1e-12)
            points = np.column_stack([t, middle - scale * d])
            wiggles += [*points, (np.nan, np.nan)]
            kept.append(points[np.abs(d) > limit])
            for y in (middle - scale * limit, middle + scale * limit):
                lines += [(self.shown[0], y), (self.shown[1], y), (np.nan, np.nan)]
            self.labels[row].set(y=middle, text=f"{row + 1} ")
        self.coefficients.set_data(*np.transpose(wiggles))
        self.survivors.set_data(*np.concatenate(kept).T)
        self.limits.set_data(*np.transpose(lines))


class Ranking(Explorer):
    """The order of Table I beside ours, stored for 48 records, as the noise changes size.

    The signal only shows what that much noise looks like; the result is the winner's output.
    """

    controls = (
        slider("amplitude", "noise size (mV)", thakur.AMPLITUDE, sweep.AMPLITUDES),
        slider("level", "level", thakur.LEVEL, sweep.LEVELS),
    )

    def default_signal(self) -> Signal:
        return datasets.example().crop(177, 187)

    def build(self) -> None:
        ecg = self.ecg
        places, trace = self.figure.subplots(1, 2, width_ratios=(6, 5))
        self.printed = pd.Series(thakur.PRINTED).drop(list(thakur.WINDOWS))
        self.tables = {level: thakur.ranking(level)[self.printed.index] for level in sweep.LEVELS}
        self.unfiltered = {a: thakur.scores(a).loc["none", "none"].mean() for a in sweep.AMPLITUDES}
        self.rows = {}
        # haar and bior2.2 tie in the paper; haar is drawn last.
        order = self.printed.iloc[::-1].sort_values(ascending=False, kind="stable")
        for place, (name, db) in enumerate(order.items(), start=1):
            colour = FOLLOWED.get(name, style.GREY)
            look = {"va": "center", "fontsize": 9, "color": FOLLOWED.get(name, style.TRUTH)}
            places.text(-0.05, place, f"{name}  {db:.1f}", ha="right", **look)
            link = self.line(places, colour, marker="o", linewidth=2.5 if name in FOLLOWED else 1)
            self.rows[name] = place, link, self.moving(places.text(1.05, place, "", **look))
        limits = {"xlim": (-0.65, 1.65), "ylim": (len(order) + 0.6, 0.4)}
        style.dress(places, "", "place", "Best at the top, with SNRs in dB", **limits)
        places.set_xticks([0, 1], ["Table I", "our 48 records (true SNR)"])
        places.set_yticks(range(1, len(order) + 1))
        places.grid(False)

        self.near = np.abs(ecg.times - ecg.duration / 2) < 0.5
        self.t = ecg.times[self.near]
        self.noisy = self.line(trace, style.NOISY, linewidth=1, label="noisy")
        self.line(trace, style.TRUTH, linewidth=0.7, label="truth").set_data(
            self.t, ecg.values[self.near]
        )
        limits = {
            "xlim": (self.t[0], self.t[-1]),
            "ylim": style.span(ecg.values[self.near], margin=0.25),
        }
        style.dress(trace, "time (s)", ecg.unit, "That much noise", **limits)
        style.legend(trace)

    def update(self, amplitude: float, level: int) -> Outcome:
        ecg = self.ecg
        ours = self.tables[level].loc[amplitude].sort_values(ascending=False)
        for place, (name, db) in enumerate(ours.items(), start=1):
            printed_place, link, label = self.rows[name]
            link.set_data([0, 1], [printed_place, place])
            label.set(y=place, text=f"{db:.1f}  {name}")
        size = amplitude * (1 if ecg.unit == "mV" else thakur.GAIN)
        noisy = ecg + thakur.make_noise(ecg, "high-frequency", size)
        self.noisy.set_data(self.t, noisy.values[self.near])
        best, unfiltered = ours.index[0], self.unfiltered[amplitude]
        level = min(level, pywt.dwt_max_level(len(ecg), best))  # a short signal allows fewer
        return Outcome(
            wavelets.denoise(noisy, best, level),
            f"{best} is first and {ours.index[-1]} last. Rank correlation with Table I: "
            f"{ours.corr(self.printed, 'spearman'):.2f}. Doing nothing scores {unfiltered:.1f} dB.",
            f'wavelets.denoise(noisy, "{best}", {level})',
        )
