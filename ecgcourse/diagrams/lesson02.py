"""The diagrams of lesson 02, on mains hum."""

from __future__ import annotations

import itertools

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ecgcourse.diagrams.drawing import Diagram, arrow, blank, box, circle, label
from ecgcourse.papers import nigam
from ecglab import filters
from ecglab.plots import frequency, style

TAPS = np.arange(-20, 21)  # k: few enough to be seen one by one
SLICES = (3, 9, 30)  # multiples of 3, so that a slice ends at the cut-off of 60°
WIDE_BAND = (40, 80)  # Hz: wide enough for the two low-passes to look different
DRAWN_RADIUS = 0.85  # leaves a visible gap between a pole and its zero


def sums_of_cosines() -> Diagram:
    """Cosines of all frequencies add up to an impulse, and the slow ones to a low-pass's taps."""
    diagram = Diagram(
        5.0,
        """Six plots against the sample number k, in three rows. On the left are the means of 3, 9
        and 30 cosines. Each is 1 at k equal to 0 and is 0 nearby. Further spikes move outwards as
        cosines are added, and with 30 only the impulse is left in view. On the right only the
        cosines below 60 degrees are kept. Their sum changes from one cosine into a central peak
        with ripples that shrink on both sides.""",
    )
    panels = diagram.subplots(len(SLICES), 2, sharex=True, sharey="col")
    for (left, right), count in zip(panels, SLICES, strict=True):
        cosines = np.cos(np.outer((np.arange(count) + 0.5) * np.pi / count, TAPS)) / count
        _stems(left, TAPS, cosines.sum(axis=0), style.TRUTH)
        _stems(right, TAPS, cosines[: count // 3].sum(axis=0), style.FILTERED)
        _dress(left, f"Input: all {count} cosines")
        _dress(right, f"Output: only the {count // 3} below 60°")
    for axes in panels[-1]:
        axes.set_xlabel("sample number k")
    return diagram


def bandstop_by_subtraction() -> Diagram:
    """Two low-passes make a band-pass, and that makes a band-stop, in gains and in taps."""
    diagram = Diagram(
        6.0,
        """Four rows, each with an ideal gain on the left and its taps on the right. Row A is a
        low-pass up to 80 hertz, and row B a low-pass up to 40 hertz. Row C is A minus B: a band-pass
        from 40 to 80 hertz. Row D is 1 minus C: a band-stop. Its taps are those of C upside down,
        with 1 added to the middle tap.""",
    )
    low, high = WIDE_BAND
    hz = np.linspace(0, nigam.FS / 2, 1801)
    wide, narrow = (2 * f / nigam.FS * np.sinc(2 * f / nigam.FS * TAPS) for f in (high, low))
    inside, band = (hz > low) & (hz <= high), wide - narrow
    rows = [
        (f"A: low-pass up to {high} Hz", hz <= high, "Taps of A", wide),
        (f"B: low-pass up to {low} Hz", hz <= low, "Taps of B", narrow),
        ("C = A − B: band-pass", inside, "Taps of A minus taps of B", band),
        ("D = 1 − C: band-stop", ~inside, "An impulse minus taps of C", (TAPS == 0) - band),
    ]
    panels = diagram.subplots(len(rows), 2, sharex="col")
    for (left, right), (name, gain, recipe, taps) in zip(panels, rows, strict=True):
        left.plot(hz, gain, color=style.GREEN, linewidth=2)
        left.fill_between(hz, gain, color=style.GREEN, alpha=0.15)
        _dress(left, name, "gain", xlim=(0, hz[-1]), yticks=(0, 1))
        _stems(right, TAPS, taps, style.FILTERED)
        _dress(right, recipe, "h[k]", ylim=style.span(taps, margin=0.12))
    panels[-1, 0].set_xlabel("frequency (Hz)")
    panels[-1, 1].set_xlabel("tap number k")
    return diagram


def cut_and_delay() -> Diagram:
    """The two steps from endless ideal taps to a filter that can run."""
    diagram = Diagram(
        2.8,
        """Two plots of a band-stop's taps. On the left the taps from minus 8 to 8 are kept, and the
        rest are grey. Those with negative numbers lie in a shaded region, because they need future
        inputs. On the right the kept taps have moved 8 places, and run from 0 to 16, so none is in
        the shaded region.""",
    )
    half = 8
    taps = filters.fir_bandstop(nigam.FS, WIDE_BAND, len(TAPS) - 1).taps
    kept = np.abs(TAPS) <= half
    left, right = diagram.subplots(1, 2, sharex=True, sharey=True)
    _stems(left, TAPS[~kept], taps[~kept], "#BBBBBB")
    _stems(left, TAPS[kept], taps[kept], style.FILTERED)
    _stems(right, TAPS[kept] + half, taps[kept], style.FILTERED)
    titles = f"1. Keep k = −{half} to {half} (order {2 * half})", f"2. Delay them by {half} samples"
    for axes, title in zip((left, right), titles, strict=True):
        axes.axvspan(-21, -0.5, color=style.RED, alpha=0.08, linewidth=0)
        label(axes, (-11, 0.55), "a tap here needs\na future input", style.RED)
        _dress(axes, title, xlim=(-21, 21), xticks=range(-16, 17, half))
        axes.set_xlabel("tap number k")
    return diagram


def notch_triangle() -> Diagram:
    """The notch's poles and zeros, and the triangle that gives its gain near the hum."""
    diagram = Diagram(
        3.9,
        """On the left is the unit circle, with zeros on it at plus and minus theta, and a pole just
        inside each. A point z far from them is almost equally far from each zero and its pole. On
        the right is an enlargement of the upper pair, with z close to the zero. The pole, the zero
        and z make a right-angled triangle, whose short sides are 1 minus r and delta.""",
    )
    whole, near = diagram.subplots(1, 2)
    blank(whole, (-1.3, 1.5), (-1.1, 1.4))
    ring = np.exp(1j * np.linspace(0, 2 * np.pi, 361))
    zero, z = ring[nigam.MAINS], ring[160]
    _join(whole, ring, style.GREY, 1.2)
    _join(whole, [1, 0, DRAWN_RADIUS * zero], style.GREY, 1)
    _join(whole, 0.22 * ring[: nigam.MAINS + 1], style.TRUTH, 1)
    for place in (zero, zero.conjugate()):
        _distances(whole, z, place, DRAWN_RADIUS * place, 1.5)
    label(whole, (0.1, 1.3), "Far from the hum", weight="bold")
    label(whole, (0.31, 0.16), r"$\theta$", size=14)
    label(whole, (-1.1, 0.4), "$z$", size=14)
    label(whole, (0.62, 1.0), r"zero at $e^{j\theta}$", ha="left")
    label(whole, (0.44, 0.55), "pole", style.RED, ha="left")
    label(whole, (0.62, -1.0), "mirror image", ha="left")

    # The enlargement keeps the directions of the left drawing. Its unit is the gap, 1 − r.
    blank(near, (-1.75, 1.05), (-1.3, 1.2))
    along = 1j * zero
    _join(near, [-0.6 * along, 1.75 * along], style.GREY, 1.2)
    _join(near, [0, -zero], style.TRUTH, 1.5)
    _join(near, 0.14 * np.array([along, along - zero, -zero]), style.TRUTH, 1)
    _distances(near, 1.2 * along, 0, -zero, 2.5)
    label(near, (-0.35, 1.1), "Near the hum, enlarged", weight="bold")
    label(near, (-0.97, 0.76), "$z$", size=14)
    label(near, (-0.42, 0.45), r"$\delta$", style.FILTERED, size=14)
    label(near, (0.1, 0.13), "zero", ha="left")
    label(near, (-0.5, -1.06), "pole", style.RED)
    label(near, (0.0, -0.52), "$1-r$", size=14)
    label(near, (-0.85, -0.2), r"$\sqrt{\delta^2 + (1-r)^2}$", style.RED, size=13, ha="right")
    label(near, (0.68, -0.43), "unit circle", style.GREY)
    return diagram


def notch_loop() -> Diagram:
    """The notch's difference equation as delays, multiplications and one sum."""
    diagram = Diagram(
        3.3,
        """A block diagram. On the left, the input and its two delayed copies are multiplied by b0, b1
        and b2, which make the zeros. On the right, two delayed copies of the output are multiplied
        by minus a1 and minus a2, which make the poles. The five products are added to give the
        output.""",
    )
    sheet = diagram.sheet()
    rows, middle = (2.85, 1.8, 0.75), 4.5
    sides = (
        (-1, "x", ("b_0", "b_1", "b_2"), style.GREEN),
        (1, "y", ("", "(-a_1)", "(-a_2)"), style.RED),
    )
    for side, name, factors, colour in sides:
        rail, product = middle + 2.9 * side, middle + 1.5 * side
        for lag, (row, factor) in enumerate(zip(rows, factors, strict=True)):
            words = f"${name}[n-{lag}]$" if lag else f"${name}[n]$"
            label(sheet, (rail + 1.05 * side, row + (0 if lag else 0.22)), words, size=14)
            if factor:
                arrow(sheet, (rail, row), (product + 0.55 * side, row))
                box(sheet, (product, row), rf"$\times\,{factor}$", (1.1, 0.5), colour)
                arrow(sheet, (product - 0.55 * side, row), (middle + 0.22 * side, row))
            if lag:
                arrow(sheet, (rail, rows[lag - 1]), (rail, row + 0.62))
                box(sheet, (rail, row + 0.43), "delay", (0.8, 0.38))
                arrow(sheet, (rail, row + 0.24), (rail, row), head=False)
            if lag < 2:
                sheet.plot(rail, row, "o", color=style.TRUTH, markersize=5)
    for row in rows:
        circle(sheet, (middle, row), "+")
    for upper, lower in itertools.pairwise(rows):
        arrow(sheet, (middle, lower + 0.22), (middle, upper - 0.22))
    arrow(sheet, (0.2, rows[0]), (middle - 2.9, rows[0]), head=False)
    arrow(sheet, (middle + 0.22, rows[0]), (8.8, rows[0]))
    label(sheet, (2.6, 0.2), "the inputs make the zeros", style.GREEN)
    label(sheet, (6.4, 0.2), "the feedback makes the poles", style.RED)
    return diagram


def depth_by_order() -> Diagram:
    """Why a longer band-stop is not always deeper: its outer taps change their sign."""
    diagram = Diagram(
        4.8,
        """The upper plot shows the taps of a 58 to 62 hertz band-pass: a 60 hertz cosine times a
        slow curve, which is positive up to tap 90 and negative from there to tap 180. The lower
        plot shows the band-stop's signed gain at 60 hertz against its order. It falls through 0 at
        order 108, is lowest near order 180, and then rises again. Order 200 is further from 0 than
        order 100.""",
    )
    k, width = np.arange(201), nigam.BAND[1] - nigam.BAND[0]
    slow = 2 * width / nigam.FS * np.sinc(k * width / nigam.FS)
    hum = np.cos(2 * np.pi * nigam.MAINS / nigam.FS * k)
    signed = 1 + slow[0] - 2 * np.cumsum(slow * hum**2)  # the middle tap counts only once
    upper, lower = diagram.subplots(2, height_ratios=(2, 3))
    upper.vlines(k, 0, slow * hum, color=style.FILTERED, linewidth=1.2, label="taps")
    upper.plot(k, slow, color=style.RED, linewidth=2, label="slow factor s[k]")
    _dress(upper, "The band-pass, from its middle tap outwards", xlim=(0, k[-1]))
    upper.set_xlabel("tap number k")
    style.legend(upper)
    lower.axhline(0, color=style.GREY, linewidth=1)
    lower.plot(2 * k, signed, color=style.FILTERED, linewidth=2)
    for order, offset in ((50, (8, 4)), (100, (6, 8)), (108, (-70, -20)), (200, (0, -18))):
        point = (order, signed[order // 2])
        lower.plot(*point, "o", color=style.TRUTH)
        lower.annotate(f"order {order}", point, offset, textcoords="offset points", size=12)
    title = "The band-stop's signed gain at 60 Hz"
    _dress(lower, title, "G", xlim=(0, 2 * k[-1]), ylim=(-0.4, 1.05))
    lower.set_xlabel("order m, which keeps the taps up to k = m/2")
    for axes, scale in ((upper, 1), (lower, 2)):
        turn = scale * nigam.FS / width
        axes.axvspan(turn, 2 * turn, color=style.RED, alpha=0.08, linewidth=0)
    label(lower, (270, 0.6), "here s[k] is negative,\nso G rises", style.RED)
    return diagram


def _dress(axes: Axes, title: str, ylabel: str = "", **limits: object) -> None:
    style.dress(axes, "", ylabel, "", **limits)
    axes.set_title(title, loc="left", fontsize=12, fontweight="bold")


def _stems(axes: Axes, k: ArrayLike, values: ArrayLike, colour: str) -> None:
    axes.vlines(k, 0, values, color=colour, linewidth=1.3)
    axes.plot(k, values, "o", color=colour, markersize=3.5)


def _join(axes: Axes, points: ArrayLike, colour: str, width: float) -> None:
    places = np.asarray(points, dtype=complex)
    axes.plot(places.real, places.imag, color=colour, linewidth=width)


def _distances(axes: Axes, z: complex, zero: complex, pole: complex, width: float) -> None:
    _join(axes, [z, zero], style.FILTERED, width)
    _join(axes, [z, pole], style.RED, width)
    axes.plot(z.real, z.imag, "o", color=style.TRUTH)
    axes.plot(zero.real, zero.imag, color=style.TRUTH, **frequency.ZERO)
    axes.plot(pole.real, pole.imag, color=style.RED, **frequency.POLE)
