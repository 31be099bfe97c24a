"""Spectra, filter responses and other curves."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ecglab import metrics
from ecglab.filters import Filter
from ecglab.plots import style
from ecglab.plots.time import Signals, labelled
from ecglab.signal import Array

ZERO: dict[str, Any] = {
    "marker": "o",
    "linestyle": "",
    "markerfacecolor": "none",
    "ms": 8,
    "mew": 1.5,
}
POLE: dict[str, Any] = {"marker": "x", "linestyle": "", "ms": 8, "mew": 2}


def curves(
    x: ArrayLike,
    ys: Mapping[str, ArrayLike],
    xlabel: str,
    ylabel: str,
    title: str = "",
    **limits: Any,
) -> Figure:
    """Labelled curves over one x axis. `limits` such as ``xscale="log"`` go to ``axes.set``."""
    return _draw({label: (x, y) for label, y in ys.items()}, xlabel, ylabel, title, **limits)


def spectra(
    signals: Signals,
    hz: tuple[float, float] | None = None,
    title: str = "",
    resolution: float = 0.5,
) -> Figure:
    """The power spectrum of each signal, optionally only from one frequency to another."""
    named = labelled(signals)
    lines = {}
    for label, signal in named.items():
        f, power = metrics.spectrum(signal, resolution)
        inside = (f >= hz[0]) & (f <= hz[1]) if hz else f >= 0
        lines[label] = f[inside], power[inside]
    low, high = style.span(*(power for _, power in lines.values()), margin=0.04)
    ylabel = f"power (dB re 1 {next(iter(named.values())).unit}²/Hz)"
    return _draw(lines, "frequency (Hz)", ylabel, title, ylim=(max(low, high - 90), high))


def responses(
    filters: Mapping[str, Filter],
    hz: tuple[float, float] | None = None,
    title: str = "",
    floor: float = -60,
) -> Figure:
    """The gain of each filter in dB, down to `floor`."""
    lines = {}
    for label, design in filters.items():
        f = _grid(design, hz)
        lines[label] = f, design.gain_db(f)
    top = max(gain.max() for _, gain in lines.values())
    return _draw(lines, "frequency (Hz)", "gain (dB)", title, ylim=(floor, top - floor / 15))


def anatomy(design: Filter, hz: tuple[float, float] | None = None) -> Figure:
    """One filter's gain, phase, and poles and zeros."""
    figure = style.Picture(2.8)
    gain, phase, plane = figure.subplots(1, 3)
    f = _grid(design, hz)
    gain.plot(f, design.gain(f), color=style.FILTERED)
    style.dress(gain, "frequency (Hz)", "gain", "Magnitude", ylim=style.span(0, design.gain(f)))
    angle = np.where(design.gain(f) > 1e-9, np.degrees(design.phase(f)), np.nan)
    phase.plot(f, angle, color=style.FILTERED)
    style.dress(phase, "frequency (Hz)", "phase (degrees)", "Phase")
    z_plane(plane, "Zeros ○ and poles ×", xlim=(-1.3, 1.3), ylim=(-1.3, 1.3))
    size = {"ms": 8 if design.order < 20 else 4}
    plane.plot(design.zeros.real, design.zeros.imag, color=style.TRUTH, **ZERO | size)
    plane.plot(design.poles.real, design.poles.imag, color=style.RED, **POLE | size)
    return figure


def heatmap(
    x: ArrayLike,
    y: ArrayLike,
    values: ArrayLike,
    xlabel: str,
    ylabel: str,
    label: str,
    **limits: Any,
) -> Figure:
    """`values`, a row for each `y`, as colours. `limits` may give ``vmin`` and ``vmax``."""
    figure = style.Picture(3.4)
    axes = figure.subplots()
    figure.colorbar(axes.pcolormesh(x, y, values, cmap="viridis", **limits), label=label)
    style.dress(axes, xlabel, ylabel)
    return figure


def z_plane(axes: Axes, title: str, **limits: Any) -> None:
    """An empty z-plane with its unit circle."""
    circle = np.exp(1j * np.linspace(-np.pi, np.pi, 2001))
    axes.plot(circle.real, circle.imag, color=style.GREY, linewidth=1)
    style.dress(axes, "real part", "imaginary part", title, aspect="equal", **limits)


def _grid(design: Filter, hz: tuple[float, float] | None) -> Array:
    low, high = hz or (0, design.fs / 2)
    return np.linspace(low, high, 1801)


def _draw(lines: Mapping[str, Any], xlabel: str, ylabel: str, title: str, **limits: Any) -> Figure:
    figure = style.Picture(3.1)
    axes = figure.subplots()
    for (x, y), look in zip(lines.values(), style.line_styles(lines), strict=True):
        axes.plot(x, y, marker="o" if np.size(x) < 30 else "", markersize=4, **look)
    axes.margins(x=0.01)
    style.dress(axes, xlabel, ylabel, title, **limits)
    if len(lines) > 3:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=9)
    elif len(lines) > 1:
        style.legend(axes)
    return figure
