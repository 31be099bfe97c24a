"""The diagrams of lesson 06, on wavelets."""

from __future__ import annotations

import numpy as np
import pywt

from ecgcourse.diagrams.drawing import FONT, Diagram, arrow, box, circle, label
from ecgcourse.papers.thakur_rathore.tables import AMPLITUDE, CARRIER
from ecglab.plots import style
from ecglab.wavelets import MEDIAN_SIZE

FS, SAMPLES = 360, 3600  # Hz, and the length of the lesson's ten seconds
LEVEL_COLOURS = (style.RED, style.GREEN, style.REMOVED)  # of the details at levels 1, 2 and 3


def filter_bank() -> Diagram:
    """Three levels of the transform, as filters that each keep every second output."""
    diagram = Diagram(
        4.0,
        """A block diagram. The input of 3600 samples goes to a high-pass and a low-pass filter, and
        every second output of each is kept. The high-pass branch gives 1800 details of level 1,
        from 90 to 180 hertz. The low-pass branch is split in the same way, giving 900 details of
        level 2, from 45 to 90 hertz. A third split gives 450 details of level 3, from 22.5 to 45
        hertz, and 450 values of the approximation, from 0 to 22.5 hertz.""",
    )
    sheet = diagram.sheet()
    step, drop, end = 2.15, 0.92, 7.2  # inches: from level to level, and where the outputs stand

    def branch(x: float, y: float, name: str, colour: str, reach: float) -> None:
        box(sheet, (x + 0.75, y), name, (1.0, 0.46), colour)
        arrow(sheet, (x + 1.25, y), (x + 1.48, y))
        circle(sheet, (x + 1.7, y), "↓2", colour=colour)
        arrow(sheet, (x + 1.92, y), (reach, y), head=reach == end)

    def output(y: float, name: str, count: int, band: str, colour: str) -> None:
        label(sheet, (end + 0.06, y + 0.21), name, colour, ha="left", weight="bold", size=11)
        label(sheet, (end + 0.06, y - 0.1), f"{count} values\n{band} Hz", ha="left", size=11)

    x, y = 0.5, 3.5
    label(sheet, (0.08, y + 0.38), f"$x$: {SAMPLES} samples", ha="left", size=11)
    arrow(sheet, (0.1, y), (x, y), head=False)
    for level, colour in enumerate(LEVEL_COLOURS, start=1):
        count, top = SAMPLES // 2**level, FS / 2**level
        deepest = level == len(LEVEL_COLOURS)
        sheet.plot(x, y, "o", color=style.TRUTH, markersize=5)
        arrow(sheet, (x, y), (x + 0.25, y))
        arrow(sheet, (x, y), (x, y - drop), (x + 0.25, y - drop))
        branch(x, y, "high-pass", colour, end)
        branch(x, y - drop, "low-pass", style.FILTERED, end if deepest else x + step)
        output(y, f"details, level {level}", count, f"{top / 2:g} to {top:g}", colour)
        x, y = x + step, y - drop
    output(y, "approximation", count, f"0 to {top / 2:g}", style.FILTERED)
    circle(sheet, (0.72, 0.6), "↓2", colour=style.GREY)
    label(sheet, (1.05, 0.6), "keeps every second sample", ha="left")
    return diagram


def level_gains() -> Diagram:
    """Which frequencies reach each output of the filter bank, for short and for longer filters."""
    diagram = Diagram(
        2.8,
        """Two plots of the share of a sine's power that reaches each output of a three-level filter
        bank, from 0 to 180 hertz. The approximation takes the lowest frequencies, and levels 3, 2
        and 1 take bands that double in width. The bands overlap widely for the Haar wavelet, and
        less for sym4.""",
    )
    hz = np.linspace(0, FS / 2, 361)
    for axes, name in zip(diagram.subplots(1, 2, sharey=True), ("haar", "sym4"), strict=True):
        wavelet, left = pywt.Wavelet(name), np.ones_like(hz)
        for level, colour in enumerate(LEVEL_COLOURS, start=1):
            z = np.exp(2j * np.pi * hz * 2 ** (level - 1) / FS)
            passed = np.abs(np.polyval(wavelet.dec_lo, z)) ** 2 / 2
            axes.plot(hz, left * (1 - passed), color=colour, linewidth=2)
            label(axes, ((135, 72, 41)[level - 1], 1.09), f"level {level}", colour, size=10)
            left = left * passed
        axes.plot(hz, left, color=style.FILTERED, linewidth=2)
        label(axes, (1, 1.09), "approx.", style.FILTERED, size=10, ha="left")
        title = f"{name}: {wavelet.dec_len} taps"
        ylabel = "share of the power" if name == "haar" else ""
        style.dress(axes, "frequency (Hz)", ylabel, title, xlim=(0, FS / 2), ylim=(0, 1.18))
        axes.set_xticks([0, 22.5, 45, 90, 180], ["0", "22.5", "45", "90", "180"])
    return diagram


def wavelet_shapes() -> Diagram:
    """The scaling function and the wavelet of four of the paper's choices."""
    diagram = Diagram(
        3.6,
        """Eight curves: the scaling function above and the wavelet below, for haar, db2, sym4 and
        db10. Haar's are a flat block and a step from plus to minus. Those of db2 are jagged. The
        wavelet of sym4 is one sharp dip between two peaks, like an inverted QRS complex. That of db10
        is smooth and swings up and down many times.""",
    )
    panels = diagram.subplots(2, 4, sharey="row", sharex="col")
    for column, name in zip(panels.T, ("haar", "db2", "sym4", "db10"), strict=True):
        wavelet = pywt.Wavelet(name)
        *shapes, t = wavelet.wavefun(level=8)
        for axes, shape, colour in zip(column, shapes, (style.FILTERED, style.RED), strict=True):
            axes.axhline(0, color=style.GREY, linewidth=0.8)
            axes.plot(t, shape, color=colour, linewidth=1.8)
            axes.fill_between(t, shape, color=colour, alpha=0.12)
            style.dress(axes, yticks=[0])
            axes.margins(x=0.08)
        column[0].set_title(f"{name}: {wavelet.dec_len} taps", size=FONT, weight="bold")
    panels[0, 0].set_ylabel("scaling\nfunction φ", size=FONT)
    panels[1, 0].set_ylabel("wavelet ψ", size=FONT)
    diagram.supxlabel("time, in steps from one coefficient to the next", size=11)
    return diagram


def hard_and_soft() -> Diagram:
    """What the two kinds of thresholding do to one coefficient, and what the soft kind removes."""
    diagram = Diagram(
        2.9,
        """Three plots against a coefficient d. Hard thresholding gives zero between minus lambda
        and lambda, and jumps to d outside. Soft thresholding gives zero in the same range, and
        rises from zero outside it with no jump. The part that soft thresholding removes equals d
        inside the range, with a slope of 1, and is flat outside it, with a slope of 0.""",
    )
    d = np.linspace(-3, 3, 601)
    removed = np.clip(d, -1, 1)
    hard = np.where(np.abs(d) > 1, d, 0)
    hard[np.abs(np.diff(hard, prepend=hard[0])) > 0.5] = np.nan  # lifts the pen at each jump
    curves = {
        "Hard: what is left": (hard, style.FILTERED),
        "Soft: what is left": (d - removed, style.FILTERED),
        "Soft: the part removed, c": (removed, style.REMOVED),
    }
    panels = diagram.subplots(1, 3)
    for axes, (title, (values, colour)) in zip(panels, curves.items(), strict=True):
        axes.axvspan(-1, 1, color=style.GREY, alpha=0.12, linewidth=0)
        axes.plot(d, d, ":", color=style.GREY)
        axes.plot(d, values, color=colour, linewidth=2.5)
        style.dress(axes, "coefficient d", "", title, xlim=(-3, 3), ylim=(-3, 3))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_ticks([-1, 0, 1], ["−λ", "0", "λ"], size=FONT)
    label(panels[0], (1.9, 2.6), "unchanged", style.GREY, size=10, ha="right")
    label(panels[2], (0.1, -0.35), "slope 1", ha="left", size=11)
    label(panels[2], (2.1, 0.6), "slope 0", size=11)
    return diagram


def bell_curve() -> Diagram:
    """Gaussian noise: the size that half of its values exceed, and one that hardly any exceed."""
    diagram = Diagram(
        2.6,
        """The bell-shaped curve of Gaussian noise, against the value in standard deviations. The
        middle half of its area is shaded, and reaches 0.6745 to each side of zero. Far out, at
        3.87 to each side, two dashed lines mark the threshold for 1800 coefficients. The curve
        there cannot be told from zero.""",
    )
    axes = diagram.subplots()
    t, count = np.linspace(-5, 5, 2001), SAMPLES // 2
    height, limit = np.exp(-(t**2) / 2), np.sqrt(2 * np.log(count))
    axes.plot(t, height, color=style.TRUTH, linewidth=2)
    axes.fill_between(t, height, where=list(np.abs(t) <= MEDIAN_SIZE), color=style.NOISY, alpha=0.4)
    label(axes, (0, 0.4), "half of\nall values")
    label(axes, (1.2, 0.75), "$e^{-t^2/2}$", ha="left", size=14)
    axes.vlines([-limit, limit], 0, 0.55, color=style.RED, linestyle="--")
    label(axes, (limit, 0.72), f"$\\sqrt{{2\\,\\ln N}}$\nfor $N$ = {count}", style.RED)
    xlabel = "value t of a noise coefficient, in units of σ"
    style.dress(axes, xlabel, "how common", xlim=(-5, 5), ylim=(0, 1.08), yticks=[])
    ticks = [-limit, -2, -MEDIAN_SIZE, 0, MEDIAN_SIZE, 2, limit]
    axes.set_xticks(
        ticks, [f"{round(x, 2 if abs(x) > 1 else 4):g}".replace("-", "−") for x in ticks]
    )
    return diagram


def uneven_noise() -> Diagram:
    """How much of the paper's noise each finest detail gets, for two phases of its sine."""
    diagram = Diagram(
        2.8,
        """Two bar charts of the noise's standard deviation in six successive details of level 1,
        for db6 and sym20. The heights are uneven, and repeat after three details. With the sine
        starting from phase 0, sym20 has one very low bar in every three. With the sine one sample
        ahead, it is db6 that has the very low bar.""",
    )
    titles = "Sine from phase 0", "Sine 1 sample ahead"
    for ahead, axes in enumerate(diagram.subplots(1, 2, sharey=True)):
        variance = (AMPLITUDE * np.sin(2 * np.pi * CARRIER * (np.arange(FS) + ahead) / FS)) ** 2
        k = np.arange(30, 36)  # clear of the ends
        for name, colour, side in (("db6", style.GREEN, -0.2), ("sym20", style.FILTERED, 0.2)):
            # Independent samples add their variances, each times the square of its tap.
            details = np.convolve(variance, np.square(pywt.Wavelet(name).dec_hi))[1::2]
            axes.bar(k + side, np.sqrt(details[k]), 0.38, color=colour, label=name)
        axes.axhline(AMPLITUDE / np.sqrt(2), color=style.TRUTH, linestyle="--", linewidth=1)
        ylabel = "" if ahead else "standard deviation (mV)"
        style.dress(axes, "number k of the detail at level 1", ylabel, titles[ahead])
        style.legend(axes)
    return diagram
