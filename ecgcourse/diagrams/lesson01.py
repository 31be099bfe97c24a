"""The diagrams of lesson 01, on baseline wander."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from ecgcourse.diagrams.drawing import Diagram, Point, arrow, blank, box, circle, label
from ecgcourse.papers import ahmad
from ecglab import filters, synthesis
from ecglab.plots import frequency, style

ANGLE = 1.15  # radians: a frequency at which the triangles have room for their labels
NEAR_POLE, NEAR_ANGLE = 0.9, 0.08  # a gap and an angle just large enough to show the circle's bend


def difference_distances() -> Diagram:
    """The gains of the two differences, as lengths in the unit circle."""
    diagram = Diagram(
        3.1,
        """Two drawings of the upper half of the unit circle, each with a point z at the angle omega.
        On the left, a line joins z to the zero at 1. A dashed line from the centre cuts it in half
        and makes two right-angled triangles, so each half has the length sine of omega over 2. On
        the right, z is also joined to a second zero at minus 1. The two lines meet at a right angle,
        and their lengths are 2 sine of omega over 2 and 2 cosine of omega over 2.""",
    )
    left, right = diagram.subplots(1, 2)
    z = complex(np.exp(1j * ANGLE))
    for axes, title in ((left, "First difference"), (right, "Central difference")):
        blank(axes, (-1.2, 1.65), (-0.3, 1.4))
        label(axes, (0, 1.33), title, weight="bold")
        _arc(axes, 1, 0, np.pi, style.GREY)
        _line(axes, -1, 1, style.GREY, 1)
        _line(axes, z, 1, style.FILTERED)
        _zero(axes, 1, "zero at 1")
        axes.plot(z.real, z.imag, "o", color=style.TRUTH)
        label(axes, _xy(1.13 * z + 0.12), r"$z = e^{j\omega}$")
        label(axes, (0.93, 0.56), r"$2\,\sin(\omega/2)$", style.FILTERED, ha="left")

    middle = (z + 1) / 2
    _line(left, 0, z, style.TRUTH, 1)
    left.plot([0, middle.real], [0, middle.imag], "--", color=style.TRUTH, linewidth=1)
    _right_angle(left, middle, 0, 1)
    _arc(left, 0.3, 0, ANGLE, style.TRUTH)
    for share in (0.25, 0.75):
        label(left, _xy(0.5 * np.exp(1j * share * ANGLE)), r"$\omega/2$")
    label(left, _xy(0.55 * z - 0.1), "1")
    label(left, (0, -0.15), "0")

    _line(right, -1, z, style.GREEN)
    _zero(right, -1, "zero at −1")
    _right_angle(right, z, -1, 1)
    label(right, (-0.3, 0.6), r"$2\,\cos(\omega/2)$", style.GREEN, rotation=np.degrees(ANGLE / 2))
    label(right, (0, -0.15), "diameter 2")
    return diagram


def baseline_loop() -> Diagram:
    """The DC blocker as a loop that estimates the baseline and subtracts it."""
    diagram = Diagram(
        3.0,
        """A block diagram of a loop. The estimate d[n] of the baseline is subtracted from the input
        x[n], which gives the output y[n]. The output is multiplied by 1 minus p and added to d[n],
        which gives the next estimate, d[n+1]. After a delay of one sample, that becomes the
        estimate which is subtracted.""",
    )
    sheet = diagram.sheet()
    top, middle, bottom = 2.45, 1.2, 0.4
    label(sheet, (0.75, top + 0.28), "input $x[n]$", size=14)
    arrow(sheet, (0.2, top), (1.98, top))
    circle(sheet, (2.2, top), "+")
    label(sheet, (2.4, top - 0.42), "−", size=18)
    arrow(sheet, (2.42, top), (8.8, top))
    label(sheet, (6.7, top + 0.28), "output $y[n] = x[n] - d[n]$", size=14)
    arrow(sheet, (8.1, top), (8.1, middle), (7.65, middle))
    box(sheet, (7.05, middle), r"$\times\,(1-p)$", (1.2, 0.66), style.GREEN)
    arrow(sheet, (6.45, middle), (5.72, middle))
    circle(sheet, (5.5, middle), "+")
    arrow(sheet, (5.28, middle), (4.1, middle), colour=style.REMOVED)
    label(sheet, (4.72, middle + 0.28), "$d[n+1]$", size=14)
    box(sheet, (3.5, middle), "delay by\n1 sample", (1.2, 0.66))
    arrow(sheet, (2.9, middle), (2.2, middle), (2.2, top - 0.22), colour=style.REMOVED)
    back = (2.2, middle), (2.2, bottom), (5.5, bottom), (5.5, middle - 0.22)
    arrow(sheet, *back, colour=style.REMOVED)
    sheet.plot(8.1, top, "o", color=style.TRUTH)
    sheet.plot(2.2, middle, "o", color=style.REMOVED)
    label(sheet, (1.15, middle), "$d[n]$, the estimate\nof the baseline", size=13)
    return diagram


def blocker_triangle() -> Diagram:
    """The DC blocker's gain, from its two distances far from DC and near it."""
    diagram = Diagram(
        3.5,
        """On the left, a point z high on the unit circle is joined to the zero at 1 and to the pole
        just inside it. The two lines are almost equally long. On the right is an enlargement near
        1, for a low frequency. There the circle is almost a vertical line, so the pole, the zero
        and z make a right-angled triangle. Its base is 1 minus p, its height is omega, and its long
        side is the distance from z to the pole.""",
    )
    far, near = diagram.subplots(1, 2)
    blank(far, (-0.25, 1.45), (-0.22, 1.2))
    blank(near, (0.85, 1.06), (-0.0272, 0.1482))
    for axes, angle, reach in ((far, ANGLE, (-0.1, 1.75)), (near, NEAR_ANGLE, (-0.01, 0.115))):
        z = complex(np.exp(1j * angle))
        _arc(axes, 1, *reach, style.GREY)
        _line(axes, z, 1, style.FILTERED)
        _line(axes, z, NEAR_POLE, style.RED)
        axes.plot(z.real, z.imag, "o", color=style.TRUTH)
        axes.annotate("$z$", _xy(z), (7, 5), textcoords="offset points", size=14)
        axes.plot(NEAR_POLE, 0, color=style.RED, **frequency.POLE)
        axes.plot(1, 0, color=style.TRUTH, **frequency.ZERO)
    label(far, (0.6, 1.17), "Far from DC", weight="bold")
    _line(far, -0.2, 1, style.GREY, 1)
    label(far, (0.74, -0.12), "pole", style.RED)
    label(far, (1.17, -0.12), "zero")
    label(far, (0.2, 0.4), "the two distances\nare nearly equal")

    label(near, (0.955, 0.1445), "Near DC, enlarged", weight="bold")
    _line(near, NEAR_POLE, 1, style.TRUTH, 1.5)
    _right_angle(near, 1, NEAR_POLE, 1 + 1j, 0.009)
    label(near, (0.95, -0.011), "$1-p$", size=14)
    label(near, (0.886, -0.013), "pole at $p$", style.RED)
    label(near, (1.027, -0.013), "zero at 1")
    label(near, (1.012, 0.04), r"$\omega$", style.FILTERED, size=14)
    label(near, (0.938, 0.051), r"$\sqrt{\omega^2 + (1-p)^2}$", style.RED, size=14, rotation=39)
    label(near, (0.999, 0.11), "unit circle", ha="left")
    return diagram


def st_sag() -> Diagram:
    """One beat in the DC blocker: its estimate of the baseline rises with the QRS complex's area."""
    diagram = Diagram(
        4.2,
        """Two plots of one beat against time. In the upper plot, the input's QRS complex is shaded,
        and the filter's estimate of the baseline rises during it and falls only slowly afterwards.
        In the lower plot is the output, the input minus that estimate. Its PR segment lies near 0 and
        its ST segment lies below 0.""",
    )
    beat, waves = synthesis.ecg(ahmad.FS, duration=1.2)
    output = filters.dc_blocker(ahmad.FS, ahmad.STRONG_POLE).apply(beat)
    r_time = waves["r_time"][0]
    t = beat.times - r_time
    qrs = (beat.times >= waves["qrs_onset"][0]) & (beat.times <= waves["qrs_offset"][0])
    upper, lower = diagram.subplots(2, sharex=True)
    upper.plot(t, beat.values, color=style.TRUTH, label="input x")
    upper.fill_between(t[qrs], beat.values[qrs], color=style.SKY, alpha=0.4, label="QRS area")
    upper.plot(t, (beat - output).values, color=style.REMOVED, linewidth=2.5, label="estimate d")
    lower.axhline(0, color=style.GREY, linewidth=1)
    lower.plot(t, output.values, color=style.FILTERED, linewidth=2, label="output y = x − d")
    notes = [
        (upper, beat - output, 0.09, (0.14, 0.8), "the QRS complex has raised d"),
        (lower, output, -0.06, (-0.13, 0.6), "PR segment: near 0"),
        (lower, output, 0.09, (0.14, 0.6), "ST segment: below 0"),
    ]
    for axes, signal, time, place, words in notes:
        point = (time, float(np.interp(time, t, signal.values)))
        axes.annotate(words, point, place, ha="center", size=12, arrowprops={"arrowstyle": "->"})
    limits = {"xlim": (-0.25, 0.42), "ylim": (-0.55, 1.3)}
    style.dress(upper, "", "mV", f"One beat, with p = {ahmad.STRONG_POLE}", **limits)
    style.dress(lower, "time from the R peak (s)", "mV", "", **limits)
    for axes in (upper, lower):
        style.legend(axes)
    return diagram


def st_shift_by_area() -> Diagram:
    """The ST shift that the paper's pole gives each MIT-BIH record, beside the area rule."""
    diagram = Diagram(
        3.7,
        """A scatter plot of the ST shift against the QRS area, with a point for each of 48 records.
        The points fall from upper left to lower right, mostly a little above the line of the area
        rule. Three lie outside the band of plus or minus 0.1 millivolts: record 217 above it, and
        records 124 and 214 below it.""",
    )
    axes, records = diagram.subplots(), ahmad.st_shifts()
    limit, ends = ahmad.ST_LIMIT, np.array([-0.07, 0.1])
    axes.axhspan(-limit, limit, color=style.GREEN, alpha=0.1, label=f"within {limit} mV")
    axes.plot(ends, -(1 - ahmad.POLE) * ahmad.FS * ends, "--", color=style.TRUTH, label="area rule")
    axes.plot(records["area"], records["shift"], "o", color=style.FILTERED, label="one record")
    for record, (area, shift) in records[records["shift"].abs() > limit].iterrows():
        axes.annotate(str(record), (area, shift), (6, -4), textcoords="offset points", size=11)
    title = f"MIT-BIH, with p = {ahmad.POLE}"
    style.dress(axes, "QRS area (mV·s)", "ST shift (mV)", title, xlim=ends, ylim=(-0.19, 0.19))
    style.legend(axes)
    return diagram


def _xy(z: complex) -> Point:
    return z.real, z.imag


def _line(axes: Axes, start: complex, end: complex, colour: str, width: float = 2.5) -> None:
    axes.plot([start.real, end.real], [start.imag, end.imag], color=colour, linewidth=width)


def _arc(axes: Axes, radius: float, start: float, end: float, colour: str) -> None:
    points = radius * np.exp(1j * np.linspace(start, end, 200))
    axes.plot(points.real, points.imag, color=colour, linewidth=1.2)


def _zero(axes: Axes, place: float, words: str) -> None:
    axes.plot(place, 0, color=style.TRUTH, **frequency.ZERO)
    label(axes, (place, -0.15), words)


def _right_angle(
    axes: Axes, corner: complex, one: complex, other: complex, size: float = 0.08
) -> None:
    """The small square at a corner whose sides run towards `one` and `other`."""
    a, b = (size * (end - corner) / abs(end - corner) for end in (one, other))
    _line(axes, corner + a, corner + a + b, style.TRUTH, 1)
    _line(axes, corner + b, corner + a + b, style.TRUTH, 1)
