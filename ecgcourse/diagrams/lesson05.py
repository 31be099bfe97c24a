"""The diagrams of lesson 05, on smoothing filters."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Rectangle
from numpy.typing import ArrayLike

from ecgcourse.diagrams.drawing import TINT, Diagram, arrow, blank, label
from ecglab import datasets, filters
from ecglab.plots import style

FS, CUTOFF = 360, 40  # Hz: the design that the lesson carries through
POLE = {"marker": "x", "markersize": 10, "markeredgewidth": 2.5, "linestyle": ""}


def butterworth_poles() -> Diagram:
    """A pair of analogue poles at three angles, and the gain that each pair gives."""
    diagram = Diagram(
        3.7,
        """On the left is the s-plane, with a half circle of radius Omega c in its left half. Three
        pairs of poles lie on it, at 20, 45 and 70 degrees from the negative real axis. On the right
        are their gains. At 20 degrees the gain sags early, and at 70 degrees it has a peak. At 45
        degrees it stays flat and then falls, passing 0.707 where u is 1.""",
    )
    plane, gains = diagram.subplots(1, 2, width_ratios=(1, 1.35))
    blank(plane, (-1.45, 1.05), (-1.25, 1.45))
    label(plane, (-0.2, 1.38), "The s-plane", weight="bold")
    arrow(plane, (-1.35, 0), (0.9, 0), colour=style.GREY)
    arrow(plane, (0, -1.2), (0, 1.2), colour=style.GREY)
    label(plane, (0.5, -0.15), "real part")
    label(plane, (0.08, 0.9), "the sines:\n$s = j\\Omega$", ha="left")
    _path(plane, -np.exp(1j * np.radians(np.arange(-90, 91))), color=style.GREY, linestyle=":")
    _path(plane, [0, -np.exp(-0.25j * np.pi)], color=style.FILTERED)
    _path(plane, -0.33 * np.exp(-1j * np.radians(np.arange(46))), color=style.FILTERED)
    label(plane, (-0.45, 0.17), r"$\theta$", style.FILTERED)
    label(plane, (-0.27, 0.5), r"$\Omega_c$", style.FILTERED)
    u = np.linspace(0, 2.5, 251)
    looks = ((20, style.GREEN, "--"), (45, style.FILTERED, "-"), (70, style.RED, "-."))
    for degrees, colour, dashes in looks:
        poles = -np.exp(np.array([-1j, 1j]) * np.radians(degrees))
        _path(plane, poles, color=colour, **POLE)
        label(plane, (1.22 * poles[0].real, 1.17 * poles[0].imag), f"{degrees}°", colour)
        gain = 1 / np.abs(1j * u[:, None] - poles).prod(axis=1)
        gains.plot(u, gain, dashes, color=colour, linewidth=2, label=rf"$\theta$ = {degrees}°")
    gains.plot(1, 0.5**0.5, "o", color=style.FILTERED)
    label(gains, (1.03, 0.8), "0.707", style.FILTERED, ha="left")
    _dress(gains, r"$u = \Omega\,/\,\Omega_c$", "gain", xlim=(0, 2.5), ylim=(0, 1.65))
    gains.legend(frameon=False, fontsize=12)
    return diagram


def bilinear_map() -> Diagram:
    """The left half of the s-plane, and where the bilinear transform sends it in the z-plane."""
    diagram = Diagram(
        4.4,
        """On the left is the s-plane, with its left half shaded and ruled with a grid. On the right
        is the z-plane, where the same grid is bent to fit inside the unit circle. The imaginary
        axis becomes the circle. The analogue frequencies 0, 50, 100 and 150 hertz are evenly spaced
        on the axis, and land at 0, 47, 82 and 105 hertz on the circle. Infinite frequency lands at
        z equal to minus 1. The two Butterworth poles land inside the circle.""",
    )
    left, middle, right = diagram.subplots(1, 3, width_ratios=(1, 0.5, 1.42))
    blank(left, (-1.55, 1.0), (-1.6, 1.95))  # in units of 2 fs
    blank(right, (-1.5, 1.6), (-1.4, 1.65))
    blank(middle, (0, 1), (-1, 1))
    label(left, (-0.4, 1.85), "Analogue: the s-plane", weight="bold")
    label(right, (0, 1.55), "Digital: the z-plane", weight="bold")
    arrow(middle, (0, 0), (1, 0))
    label(middle, (0.5, 0.35), r"$z = \dfrac{2f_s + s}{2f_s - s}$", size=13)

    shade: dict[str, Any] = {"color": style.SKY, "alpha": 1.5 * TINT, "linewidth": 0}
    left.add_patch(Rectangle((-1.5, -1.5), 1.5, 3, **shade))
    right.add_patch(Circle((0, 0), 1, **shade))
    endless = np.tan(np.linspace(-1.57, 1.57, 401))
    grid = [x + 1j * endless for x in (-0.25, -0.5, -0.75, -1, -1.25)]
    grid += [1j * y - np.abs(endless) for y in np.linspace(-1.25, 1.25, 11)]
    for s in grid:
        edge = np.clip(s.real, -1.5, 0) + 1j * np.clip(s.imag, -1.5, 1.5)
        _path(left, edge, color=style.SKY, linewidth=0.7)
        _path(right, _to_z(s), color=style.SKY, linewidth=0.7)
    _path(left, [-1.5j, 1.5j], color=style.FILTERED, linewidth=2.5)
    _path(right, _to_z(1j * endless), color=style.FILTERED, linewidth=2.5)

    for hz in (0, 50, 100, 150):
        point = 1j * np.pi * hz / FS
        z = complex(_to_z(point))
        _path(left, [point], marker="o", color=style.TRUTH)
        _path(right, [z], marker="o", color=style.TRUTH)
        label(left, (0.12, point.imag), f"{hz} Hz", ha="left")
        words = f"{np.angle(z) * FS / (2 * np.pi):.0f} Hz"
        label(right, (1.3 * z.real + 0.03 * np.sign(z.real), 1.17 * z.imag), words)
    _path(right, [-1], marker="o", color=style.TRUTH)
    label(right, (-1.07, 0), "180 Hz,\nfrom\n$\\Omega = \\infty$", ha="right")
    poles = np.tan(np.pi * CUTOFF / FS) * np.exp(np.array([0.75j, -0.75j]) * np.pi)
    _path(left, poles, color=style.RED, **POLE)
    _path(right, _to_z(poles), color=style.RED, **POLE)
    over_the_grid = {"facecolor": "white", "linewidth": 0, "pad": 2}
    label(left, (-0.75, -0.88), "stable", bbox=over_the_grid)
    label(left, (0.12, -0.88), "unstable", ha="left")
    label(right, (0.15, -0.68), "stable", bbox=over_the_grid)
    label(right, (1.1, -0.95), "unstable")
    return diagram


def prewarping() -> Diagram:
    """The digital frequency at which each analogue frequency lands."""
    diagram = Diagram(
        3.5,
        """Two plots of digital against analogue frequency, for a sampling rate of 360 hertz. On the
        left, the curve starts along the line of equal frequencies, then bends and stays below 180
        hertz. The right plot enlarges the part near 40 hertz. An analogue cut-off of 40 hertz lands
        at 38.5 hertz, and an analogue cut-off of 41.7 hertz lands at 40 hertz.""",
    )
    whole, near = diagram.subplots(1, 2)
    analogue = np.linspace(0, 600, 1201)
    for axes in (whole, near):
        axes.plot(analogue, analogue, "--", color=style.GREY)
        axes.plot(analogue, _lands_at(analogue), color=style.FILTERED, linewidth=2.5)
    names = "analogue frequency (Hz)", "digital frequency (Hz)"
    _dress(whole, *names, xlim=(0, 600), ylim=(0, 210))
    _dress(near, *names, xlim=(36, 45), ylim=(36, 43))
    whole.axhline(FS / 2, color=style.TRUTH, linewidth=1)
    label(whole, (590, 192), "Nyquist frequency", ha="right")
    label(whole, (380, 120), "where it lands", style.FILTERED)
    label(near, (41.6, 42.2), "equal frequencies", style.GREY, ha="right")
    for hz, colour in (
        (CUTOFF, style.RED),
        (FS / np.pi * np.tan(np.pi * CUTOFF / FS), style.GREEN),
    ):
        landed = float(_lands_at(hz))
        arrow(near, (hz, 36), (hz, landed), (36, landed), colour=colour)
        label(near, (hz + 0.1, 36.5), f"{hz:.1f}", colour, ha="left")
        label(near, (36.4, landed + 0.35), f"{landed:.1f}", colour, ha="left")
    label(near, (41.85, 38), "pre-warped", style.GREEN, ha="left")
    return diagram


def fitting_a_frame() -> Diagram:
    """One step of a Savitzky-Golay filter on a real R wave, and the taps that do the same."""
    diagram = Diagram(
        3.3,
        """On the left are 21 samples of a real R wave, with a polynomial of degree 7 fitted to them.
        A ring marks its value at the middle sample, which is the output. It lies much nearer to the
        peak than the mean of the samples does. On the right are the 21 taps that give the same
        output. They are symmetric, largest in the middle, and negative on either side.""",
    )
    fit, taps = diagram.subplots(1, 2, width_ratios=(1.3, 1))
    values, k = datasets.example().crop(182, 182.6).values, np.arange(-10, 11)
    frame = values[values.argmax() + k]
    curve, fine = np.polynomial.Polynomial.fit(k, frame, 7), np.linspace(-10, 10, 201)
    fit.plot(k, frame, "o", color=style.NOISY)
    fit.plot(fine, curve(fine), color=style.FILTERED, linewidth=2)
    fit.plot(0, curve(0), "o", color=style.FILTERED, fillstyle="none", markersize=13, mew=2)
    fit.axhline(frame.mean(), color=style.GREY, linestyle="--")
    label(fit, (3, curve(0) - 0.1), "output: the fit\nat $k = 0$", style.FILTERED, ha="left")
    label(fit, (-3.2, curve(0)), "samples", style.NOISY, ha="right")
    label(fit, (11, frame.mean() + 0.12), "their mean", style.GREY, ha="right")
    _dress(fit, "place in the frame, $k$", "mV", xlim=(-11, 12), xticks=k[::5])
    weights = filters.savitzky_golay(FS, 21, 7).taps
    taps.vlines(k, 0, weights, color=style.FILTERED)
    taps.plot(k, weights, "o", color=style.FILTERED)
    taps.axhline(0, color=style.GREY, linewidth=1)
    _dress(taps, "place in the frame, $k$", "tap", xticks=k[::5])
    return diagram


def _to_z(s: ArrayLike) -> np.ndarray:
    """The bilinear transform, for `s` in units of twice the sampling rate."""
    return np.add(1, s) / np.subtract(1, s)


def _lands_at(hz: ArrayLike) -> np.ndarray:
    return FS / np.pi * np.arctan(np.pi * np.asarray(hz) / FS)


def _path(axes: Axes, points: ArrayLike, **look: Any) -> None:
    axes.plot(np.asarray(points).real, np.asarray(points).imag, **look)


def _dress(axes: Axes, xlabel: str, ylabel: str, **limits: Any) -> None:
    """The course's look, with words large enough for a slide."""
    style.dress(axes, xlabel, ylabel, **limits)
    axes.tick_params(labelsize=11)
    for axis in (axes.xaxis, axes.yaxis):
        axis.label.set_fontsize(12)
