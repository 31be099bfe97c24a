"""Lesson 00: the course's problem, RMS, aliasing, and how a spectrum is measured."""

from __future__ import annotations

import numpy as np

from ecgcourse.diagrams.drawing import Diagram, label
from ecglab import datasets
from ecglab.plots import style

FS = 360  # Hz, as in the example record
POINTER = {"arrowstyle": "-|>", "color": style.TRUTH}


def keep_and_remove() -> Diagram:
    """A real strip with two odd things in it: one is noise, and the other is the heart's own."""
    diagram = Diagram(
        2.2,
        """Ten seconds of a real ECG. After two seconds the line between the beats turns fuzzy,
        which is marked as noise from a muscle, to be removed. Near 8.6 seconds one beat is wide and
        dips far below the others, which is marked as an abnormal heartbeat, to be kept.""",
    )
    axes, strip = diagram.subplots(), datasets.example().crop(185, 195)
    axes.plot(strip.times, strip.values, color=style.NOISY, linewidth=1)
    style.dress(axes, "time (s)", "mV", xlim=(0, 10), ylim=(-1.9, 2.5))
    for words, tip, place in (
        ("noise from a muscle: remove it", (4.0, -0.6), (0.7, -1.6)),
        ("an abnormal heartbeat: keep it", (8.75, -0.95), (5.1, -1.6)),
    ):
        axes.annotate(words, tip, place, size=12, arrowprops=POINTER | {"relpos": (1, 0.5)})
    return diagram


def root_mean_square() -> Diagram:
    """The three steps of an RMS, on a sine."""
    diagram = Diagram(
        2.7,
        """Three plots. A sine of amplitude 1 has a mean of 0. Its square swings evenly between 0
        and 1, so the mean of the square is one half. The root of that, 0.707, is drawn across the
        sine as its RMS.""",
    )
    t = np.linspace(0, 2, 401)
    sine = np.cos(2 * np.pi * t)
    power = np.mean(sine[:-1] ** 2)
    steps = (
        ("A sine wave: its mean is 0", sine, 0, "mV"),
        (f"Its square: the mean is {power:.1f}", sine**2, power, "mV²"),
        (f"Its RMS: √{power:.1f} = {np.sqrt(power):.3f}", sine, np.sqrt(power), "mV"),
    )
    for axes, (title, values, level, unit) in zip(diagram.subplots(1, 3), steps, strict=True):
        axes.plot(t, values, color=style.TRUTH)
        axes.axhline(level, color=style.RED, linestyle="--", linewidth=2)
        if unit == "mV²":
            axes.fill_between(t, values, level, color=style.RED, alpha=0.15, linewidth=0)
        style.dress(axes, "time (s)", unit, title, xlim=(0, 2), ylim=(-1.1, 1.1))
    return diagram


def same_samples() -> Diagram:
    """A fast and a slow cosine that pass through the same samples."""
    diagram = Diagram(
        2.8,
        """A cosine of 300 Hz and a cosine of 60 Hz over one thirtieth of a second. Dots mark the
        samples taken at 360 Hz. The two curves cross at every dot, so their samples are equal.""",
    )
    axes, t, sampled = diagram.subplots(), np.linspace(0, 12 / FS, 1201), np.arange(13) / FS
    for hz, colour, width in ((300, style.NOISY, 1.3), (60, style.FILTERED, 2.2)):
        axes.plot(1000 * t, np.cos(2 * np.pi * hz * t), color=colour, lw=width, label=f"{hz} Hz")
    samples = np.cos(2 * np.pi * 300 * sampled)
    axes.plot(1000 * sampled, samples, "o", color=style.TRUTH, ms=8, label=f"samples at {FS} Hz")
    style.dress(axes, "time (ms)", "mV", "Two cosines, one set of samples")
    style.legend(axes)
    return diagram


def multiply_and_average() -> Diagram:
    """How a test cosine finds its own frequency in a signal, and ignores another."""
    diagram = Diagram(
        4.0,
        """A 3 Hz cosine of amplitude 1 is multiplied by two test cosines. With a 3 Hz test the
        product is never negative, and its mean is 0.5. With a 5 Hz test the product is as much
        below zero as above it, and its mean is 0.""",
    )
    t = np.arange(FS) / FS
    signal = np.cos(2 * np.pi * 3 * t)
    limits = {"xlim": (0, 1), "ylim": (-1.15, 1.15)}
    for (both, result), hz in zip(diagram.subplots(2, 2), (3, 5), strict=True):
        test = np.cos(2 * np.pi * hz * t)
        product = signal * test
        both.plot(t, signal, color=style.TRUTH, linewidth=2, label="signal, 3 Hz")
        both.plot(t, test, color=style.NOISY, linestyle="--", linewidth=2, label="test")
        style.dress(both, "time (s)", "", f"A test at {hz} Hz", **limits)
        style.legend(both)
        result.plot(t, product, color=style.TRUTH, linewidth=1)
        for part, colour in ((product.clip(0), style.FILTERED), (product.clip(None, 0), style.RED)):
            result.fill_between(t, part, color=colour, alpha=0.35, linewidth=0)
        title = f"Signal × test: the mean is {abs(product.mean()):.1f}"
        style.dress(result, "time (s)", "", title, **limits)
    return diagram


def tapering() -> Diagram:
    """The jump where a piece meets its own copy, the leakage that it causes, and the remedy."""
    diagram = Diagram(
        5.2,
        """Three rows, each with one second of a sine followed by its copy, and its spectrum. At
        5 Hz the copy joins smoothly, and the spectrum has one point, at 5 Hz. At 5.25 Hz there is
        a jump at the join, and power spreads to every frequency. With a taper the 5.25 Hz piece
        fades to zero at both ends, and the power is in a slightly wider peak that falls fast.""",
    )
    t = np.arange(FS) / FS
    taper, uneven = np.sin(np.pi * t) ** 2, np.sin(2 * np.pi * 5.25 * t)
    cases = (
        ("5 Hz: the copy joins smoothly", np.sin(2 * np.pi * 5 * t), "All the power is at 5 Hz"),
        ("5.25 Hz: a jump at the join", uneven, "Power leaks to every frequency"),
        ("5.25 Hz, tapered: no jump", uneven * taper, "A wider peak, and little leakage"),
    )
    rows = diagram.subplots(3, 2, sharex="col", width_ratios=(3, 2))
    for (trace, spectrum), (cause, piece, effect) in zip(rows, cases, strict=True):
        trace.plot(t, piece, color=style.TRUTH)
        trace.plot(1 + t, piece, color=style.GREY)
        style.dress(trace, "", "mV", cause, xlim=(0, 2), ylim=(-1.15, 1.55), yticks=(-1, 0, 1))
        size = np.abs(np.fft.rfft(piece))
        level = 20 * np.log10(np.maximum(size / size.max(), 1e-9))
        spectrum.vlines(np.arange(len(level)), -200, level, color=style.FILTERED, linewidth=1)
        spectrum.plot(level, "o", color=style.FILTERED, markersize=3.5)
        style.dress(spectrum, "", "dB from the peak", effect, xlim=(-0.7, 40.5), ylim=(-80, 6))
    label(rows[0, 0], (0.5, 1.3), "the piece", size=10)
    label(rows[0, 0], (1.5, 1.3), "its copy", size=10)
    rows[1, 0].plot([t[-1], 1], uneven[[-1, 0]], color=style.RED, linewidth=3)
    rows[2, 0].plot(t, taper, color=style.GREEN, linestyle="--")
    label(rows[2, 0], (0.5, 1.3), "the taper", style.GREEN, size=10)
    rows[2, 0].set_xlabel("time (s)")
    rows[2, 1].set_xlabel("frequency (Hz)")
    return diagram
