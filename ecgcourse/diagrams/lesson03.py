"""The diagrams of lesson 03, on windows. Each uses the paper's sampling rate and order."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ecgcourse.diagrams.drawing import Diagram, Point, label
from ecglab import filters
from ecglab.plots import style
from ecglab.signal import Array

FS, ORDER = 900, 100
K = np.arange(ORDER + 1) - ORDER // 2
CUTOFF = 100  # Hz: the low-pass of the paper's cascade
HZ = "frequency (Hz)"


def windowed_taps() -> Diagram:
    """The ideal taps, times a window, give the filter's taps."""
    diagram = Diagram(
        4.2,
        """Two rows of three plots. Each row multiplies the ideal taps of a band-stop, which swing
        up and down without end, by a window. In the upper row the window is a rectangle, and the
        taps stop suddenly at 50 samples from the middle. In the lower row it is half a cycle of a
        sine, and the taps shrink smoothly to zero there.""",
    )
    k = np.arange(-90, 91)
    ideal = filters.fir_bandstop(FS, (40, 60), len(k) - 1).taps
    for panels, name in zip(diagram.subplots(2, 3), ("rectangular", "sine"), strict=True):
        window = np.pad(filters.window(name, ORDER), (len(k) - len(K)) // 2)
        for axes, taps, colour, title in (
            (panels[0], ideal, style.TRUTH, "The ideal taps, $d[k]$"),
            (panels[2], ideal * window, style.FILTERED, "= the filter's taps, $h[k]$"),
        ):
            axes.vlines(k, 0, taps, color=colour, linewidth=0.8)
            label(axes, (5, 0.052), f"middle tap: {taps.max():.2f}", size=9, ha="left")
            _dress(axes, "$k$", "", title, ylim=(-0.05, 0.06), xticks=(-50, 0, 50))
        panels[1].plot(k, window, ".", color=style.GREEN, markersize=3)
        _dress(panels[1], "$k$", "", f"× the {name} window, $w[k]$", xticks=(-50, 0, 50))
    return diagram


def window_lobes() -> Diagram:
    """The rectangular window's response, with the names of its lobes."""
    diagram = Diagram(
        3.0,
        """The response of a rectangular window of 101 weights, from minus 45 to 45 hertz. A tall
        hump, the main lobe, reaches 101 at 0 hertz and falls to zero at 8.9 hertz on each side.
        Beyond it are smaller humps, the side lobes, which are negative and positive by turns.""",
    )
    axes, hz = diagram.subplots(), np.linspace(-45, 45, 901)
    lobes, first_zero = _response(np.ones(len(K)), hz), FS / len(K)
    axes.plot(hz, lobes, color=style.TRUTH)
    _shade(axes, hz, lobes, np.full(len(hz), True))
    label(axes, (0, 30), "main\nlobe")
    _point_out(axes, "side lobes", (-27, 55), (-22, 14), (-13.5, -8), (-31, -3))
    _point_out(axes, f"first zero, at $f_s/(m+1)$ = {first_zero:.1f} Hz", (26, 60), (first_zero, 0))
    _dress(axes, HZ, "$W(f)$", "The rectangular window, at order 100 and 900 Hz", xlim=(-45, 45))
    return diagram


def sliding_lobes() -> Diagram:
    """The rectangular window's lobes at three places over an ideal low-pass, and the gain."""
    diagram = Diagram(
        5.4,
        """Three upper plots show the lobes of the rectangular window over the pass band of an ideal
        low-pass, which ends at 100 hertz. The parts of the lobes inside the band are shaded. At A,
        the whole main lobe is inside and a negative side lobe is outside, so the area is 1.09. At
        B, half of the lobes are inside, and the area is 0.5. At C, the main lobe is outside and a
        negative side lobe is inside, so the area is minus 0.09. The lower plot shows these areas as
        three points on the filter's response, which overshoots on both sides of the cut-off.""",
    )
    panels = diagram.subplot_mosaic("ABC;hhh")
    hz, step = np.linspace(60, 140, 801), FS / len(K)
    taps, result = filters.fir_lowpass(FS, CUTOFF, ORDER).taps, panels["h"]
    places = {"A": "main lobe inside", "B": "half inside", "C": "main lobe outside"}
    for (name, words), f in zip(places.items(), CUTOFF + step * np.arange(-1, 2), strict=True):
        axes, area = panels[name], float(_response(taps, f))
        _lobes_over_band(axes, hz, _response(np.ones(len(K)), f - hz), (hz[0], CUTOFF), f)
        label(axes, (62, 0.128), "ideal pass band", size=10, ha="left")
        label(axes, (139, 0.128), f"area {area:.2f}".replace("-", "−"), size=11, ha="right")
        label(axes, (f + 6, 0.095), f"$f$ = {f:.0f} Hz", size=10, ha="left")
        limits = {"xlim": hz[[0, -1]], "ylim": (-0.035, 0.14), "yticks": (0, 0.05, 0.1)}
        _dress(axes, "$u$ (Hz)", "", f"{name}: {words}", **limits)
        result.plot(f, area, "o", color=style.TRUTH, zorder=3)
        label(result, (f + 1, area + 0.17), name, weight="bold")
    panels["A"].set_ylabel("$W(f - u)\\,/\\,f_s$")
    result.plot(hz, hz <= CUTOFF, "--", color=style.GREY, label="ideal, $D(f)$")
    result.plot(hz, _response(taps, hz), color=style.FILTERED, label="windowed, $G(f)$")
    result.legend(frameon=False, fontsize=11)
    title = "The response at $f$ is the blue area minus the orange area"
    _dress(result, "$f$ (Hz)", "response", title, xlim=hz[[0, -1]], ylim=(-0.2, 1.35))
    return diagram


def cancelling_lobes() -> Diagram:
    """The sine window's response, as the sum of two shifted copies of the rectangle's."""
    diagram = Diagram(
        3.0,
        """On the left are two half-height copies of the rectangular window's response, one moved
        4.5 hertz down and one 4.5 hertz up. Wherever one has a positive side lobe, the other has a
        negative one. On the right is their sum, the sine window's response. Its side lobes are
        much smaller, and its main lobe is wider, reaching to 13.5 hertz on each side.""",
    )
    left, right = diagram.subplots(1, 2, sharey=True)
    hz, shift = np.linspace(-45, 45, 901), FS / (2 * ORDER)
    down, up = (_response(np.ones(len(K)), hz + by) / 2 for by in (shift, -shift))
    left.plot(hz, down, color=style.GREEN)
    left.plot(hz, up, "--", color=style.REMOVED)
    _point_out(left, "opposite\nsigns", (31, 35), (26.5, 6))
    _dress(left, HZ, "$W(f)$", f"Two copies, moved by ±{shift:g} Hz", xlim=(-45, 45))
    right.plot(hz, down + up, color=style.TRUTH)
    _shade(right, hz, down + up, np.full(len(hz), True))
    _point_out(right, f"first zero,\nat {3 * shift:g} Hz", (30, 35), (3 * shift, 0))
    _dress(right, HZ, "", "Their sum: the sine window's lobes", xlim=(-45, 45))
    return diagram


def ripple_and_transition() -> Diagram:
    """What the ripple and the transition width of a low-pass are."""
    diagram = Diagram(
        3.0,
        """The gain in decibels of a 100 hertz low-pass with the sine window. It falls from 0
        decibels in the pass band to a row of humps in the stop band. A dashed line at minus 34
        decibels marks the highest hump, which is the ripple. The transition is a shaded strip,
        centred on the cut-off, which ends where the gain first falls to the dashed line.""",
    )
    axes, hz = diagram.subplots(), np.linspace(60, 160, 2001)
    db = filters.fir_lowpass(FS, CUTOFF, ORDER, "sine").gain_db(hz)
    ripple = db[np.argmax((np.diff(db) > 0) & (hz[1:] > CUTOFF)) :].max()
    half = hz[np.argmax(db <= ripple)] - CUTOFF
    axes.axvspan(CUTOFF - half, CUTOFF + half, color=style.NOISY, alpha=0.18, linewidth=0)
    axes.plot(hz, db, color=style.FILTERED)
    axes.hlines(ripple, CUTOFF + half, hz[-1], color=style.TRUTH, linestyle="--", linewidth=1)
    axes.annotate("", (CUTOFF - half, -52), (CUTOFF + half, -52), arrowprops={"arrowstyle": "<->"})
    label(axes, (CUTOFF, -46), "width $\\Delta f$")
    for f, words in ((75, "pass band"), (CUTOFF, "transition"), (135, "stop band")):
        label(axes, (f, 7), words)
    label(axes, (135, ripple + 5), f"ripple: −{-ripple:.0f} dB")
    title = "A 100 Hz low-pass with the sine window, at order 100 and 900 Hz"
    _dress(axes, HZ, "gain (dB)", title, xlim=hz[[0, -1]], ylim=(-60, 13))
    return diagram


def lobes_in_the_band() -> Diagram:
    """The sine window's lobes at 50 Hz, in stop bands of three widths."""
    diagram = Diagram(
        2.9,
        """Three plots of the sine window's lobes, centred on 50 hertz, in stop bands that are 10,
        20 and 27 hertz wide. The narrow band holds an area of 0.64, and leaves 0.36 of the hum. The
        middle one holds 0.99, and leaves 0.01. The wide one holds the whole main lobe, whose area
        is 1.04, so that the response is minus 0.04.""",
    )
    hz = np.linspace(20, 80, 601)
    lobes = _response(filters.window("sine", ORDER), 50 - hz)
    panels = diagram.subplots(1, 3, sharey=True)
    for axes, width in zip(panels, (10, 20, 27), strict=True):
        band = (50 - width / 2, 50 + width / 2)
        left = float(_response(filters.fir_bandstop(FS, band, ORDER, "sine").taps, 50))
        _lobes_over_band(axes, hz, lobes, band, 50)
        words = f"$G(50)$ = 1 − {1 - left:.2f} = {left:.2f}".replace("-", "−")
        label(axes, (50, 0.084), words, size=11, backgroundcolor="white")
        title = f"A stop band {width} Hz wide"
        _dress(axes, "$u$ (Hz)", "", title, xlim=hz[[0, -1]], ylim=(-0.01, 0.092))
    panels[0].set_ylabel("$W(50 - u)\\,/\\,f_s$")
    return diagram


def _response(weights: Array, hz: ArrayLike) -> Array:
    """The frequency response, with its sign, of symmetric weights numbered from their middle."""
    return np.cos(2 * np.pi * np.multiply.outer(hz, K) / FS) @ weights


def _lobes_over_band(axes: Axes, hz: Array, lobes: Array, band: Point, centre: float) -> None:
    axes.axvspan(*band, color=style.GREY, alpha=0.15, linewidth=0)
    axes.plot(hz, lobes / FS, color=style.TRUTH, linewidth=1.2)
    axes.vlines(centre, 0, lobes.max() / FS, color=style.TRUTH, linestyle=":", linewidth=1)
    _shade(axes, hz, lobes / FS, (band[0] <= hz) & (hz <= band[1]))


def _shade(axes: Axes, hz: Array, lobes: Array, inside: Any) -> None:
    """Fill the positive parts in blue, and the negative parts in orange."""
    for part, colour in ((np.maximum(lobes, 0), style.SKY), (np.minimum(lobes, 0), style.RED)):
        axes.fill_between(hz, part, where=inside, color=colour, alpha=0.7, linewidth=0)


def _point_out(axes: Axes, words: str, at: Point, *targets: Point) -> None:
    label(axes, at, words, va="bottom")
    for target in targets:
        axes.annotate("", target, at, arrowprops={"arrowstyle": "->", "color": style.TRUTH})


def _dress(axes: Axes, xlabel: str, ylabel: str, title: str, **limits: Any) -> None:
    """The course's look, with a title that may hold mathematics."""
    style.dress(axes, xlabel, ylabel or axes.get_ylabel(), **limits)
    axes.set_title(title, loc="left", fontsize=11, fontweight="bold", parse_math=True)
