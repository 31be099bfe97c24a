"""The anatomy that lesson 00 needs: the heart's conduction path, and the directions of the leads."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from ecgcourse.diagrams.drawing import Diagram, Point, arrow, blank, label
from ecglab import synthesis
from ecglab.plots import style
from ecglab.signal import Array

# Points on the outlines of an upright heart seen from the front, in inches from its middle.
# fmt: off
ATRIA = [(-1.2, 0.2), (-1.38, 0.85), (-0.95, 1.45), (-0.3, 1.42), (0.05, 1.3), (0.45, 1.38),
         (1.0, 1.28), (1.3, 0.75), (1.2, 0.2), (0, 0.1)]
VENTRICLES = [(-1.25, 0.1), (-1.32, -0.6), (-0.88, -1.5), (0.1, -2.1), (1.0, -1.55), (1.42, -0.6),
              (1.3, 0.1), (0.6, 0.2), (0, 0.18), (-0.6, 0.2)]
CHAMBERS = {
    "right\natrium": [(-1.05, 0.38), (-1.13, 0.8), (-0.82, 1.12), (-0.38, 1.05), (-0.27, 0.7),
                      (-0.45, 0.37)],
    "left\natrium": [(0.3, 0.38), (0.2, 0.75), (0.42, 1.1), (0.88, 1.05), (1.08, 0.7), (0.98, 0.38)],
    "right\nventricle": [(-1.02, -0.05), (-1.08, -0.6), (-0.75, -1.18), (-0.35, -1.35),
                         (-0.22, -0.75), (-0.33, -0.07)],
    "left\nventricle": [(0.33, -0.07), (0.22, -0.75), (0.33, -1.45), (0.75, -1.18), (1.06, -0.6),
                        (0.98, -0.05)],
}
SINUS_NODE, AV_NODE = (-0.92, 1.27), (-0.08, 0.33)
ATRIAL_PATHS = [[SINUS_NODE, (-0.35, 1.22), (-0.1, 0.85), (-0.07, 0.48)],
                [SINUS_NODE, (-0.4, 1.31), (0.1, 1.19), (0.85, 1.21)],
                [SINUS_NODE, (-1.2, 0.95), (-1.25, 0.65), (-1.18, 0.35)]]
FIBRES = [[AV_NODE, (-0.02, -0.1), (-0.09, -0.8), (-0.25, -1.52), (-0.8, -1.33), (-1.2, -0.45)],
          [AV_NODE, (-0.02, -0.1), (0.08, -0.8), (0.25, -1.7), (0.85, -1.38), (1.25, -0.45)]]
# Half of a body seen from the front, in inches from the middle of its chest.
BODY = [(0.2, 1.3), (0.25, 1.12), (0.95, 0.98), (1.2, 0.7), (1.42, -0.6), (1.15, -0.65),
        (0.88, 0.3), (0.75, -0.6), (0.88, -1.55)]
# fmt: on
TILT = np.radians(20)  # the heart's tip points to the patient's left
LEADS = {"I": (0, style.GREEN), "II": (60, style.FILTERED), "III": (120, style.REMOVED)}
HEART_ANGLE = 45  # degrees below the patient's left, as the angles of LEADS are: a normal R wave


def conduction_path() -> Diagram:
    """The path of one beat through the heart, beside the waves that it draws."""
    diagram = Diagram(
        4.3,
        """On the left, a heart with two atria above two ventricles. On the right, one beat of an
        ECG. Five numbered steps link them. 1: the sinus node starts the beat and the atria
        depolarise, which draws the small P wave. 2: the wave waits in the AV node, during the flat
        PR segment. 3: fast fibres spread it through the ventricles, which draws the tall QRS
        complex. 4: the ventricles stay depolarised, during the flat ST segment. 5: they
        repolarise, which draws the rounded T wave.""",
    )
    sheet = diagram.sheet()
    _draw_heart(sheet)
    ecg, waves = synthesis.ecg(1000, 3)
    beat = waves.iloc[1]

    def on_sheet(seconds: ArrayLike) -> Array:
        return 4.95 + 6.6 * (np.asarray(seconds) - beat.p_onset)

    shown = (ecg.times > beat.p_onset - 0.04) & (ecg.times < beat.t_offset + 0.05)
    sheet.plot(on_sheet(ecg.times[shown]), 2.3 + 1.2 * ecg.values[shown], color=style.TRUTH, lw=2)
    edges = on_sheet(
        beat[["p_onset", "p_offset", "qrs_onset", "qrs_offset", "t_onset", "t_offset"]]
    )
    steps = {
        "P wave: the atria depolarise": style.GREEN,
        "PR segment: the wait in the AV node": style.RED,
        "QRS complex: the ventricles depolarise": style.FILTERED,
        "ST segment: they stay depolarised": style.GREY,
        "T wave: they repolarise": style.REMOVED,
    }
    for k, (words, colour) in enumerate(steps.items()):
        sheet.fill_between(edges[k : k + 2], 1.72, 4.22, color=colour, alpha=0.15, linewidth=0)
        _number(sheet, (edges[k : k + 2].mean(), 4.03), k + 1, colour)
        _number(sheet, (5.05, 1.45 - 0.31 * k), k + 1, colour)
        label(sheet, (5.3, 1.45 - 0.31 * k), words, ha="left")
    letters = {"P": (5.28, 2.65), "Q": (6.06, 1.98), "R": (6.43, 3.66), "S": (6.47, 1.83)}
    for letter, place in (letters | {"T": (7.95, 2.86)}).items():
        label(sheet, place, letter, weight="bold")
    arrow(sheet, (7.45, 1.95), (8.75, 1.95), colour=style.GREY)
    label(sheet, (7.95, 2.08), "time", size=10)
    return diagram


def lead_directions() -> Diagram:
    """Three leads on the body, and how much of the heart's arrow each one records."""
    diagram = Diagram(
        3.9,
        f"""Three panels. First, a body with electrodes at the right shoulder, left shoulder and
        left hip. Lead I points from right shoulder to left shoulder, lead II from right shoulder to
        left hip, and lead III from left shoulder to left hip. Second, these directions start from
        one point, at 0, 60 and 120 degrees, with the heart's arrow at {HEART_ANGLE} degrees and its
        projection on each. Third, the beat in each lead: it is tallest in lead II, which is
        nearest to the arrow, and smallest in lead III.""",
    )
    body, plane, traces = diagram.subplots(1, 3, width_ratios=(3.1, 3.3, 2.4))
    _draw_body(blank(body, (-1.55, 1.55), (-1.9, 1.95)))
    blank(plane, (-0.8, 1.45), (-1.65, 0.7))
    blank(traces, (0, 2.4), (-0.3, 3.7))
    tip = _direction(HEART_ANGLE)
    ecg, waves = synthesis.ecg(1000, 3)
    beat = ecg.crop(waves.p_onset[1] - 0.04, waves.t_offset[1] + 0.04)
    for row, (name, (angle, colour)) in enumerate(LEADS.items()):
        along = _direction(angle)
        share = float(tip @ along)
        arrow(plane, (0, 0), tuple(1.35 * along), colour=colour)
        x, y = 1.52 * along if angle else (1.2, 0.15)
        label(plane, (x, y), f"{name}: {angle}°")
        plane.plot(
            *np.transpose([(0, 0), share * along]), color=colour, lw=6, solid_capstyle="butt"
        )
        plane.plot(*np.transpose([tip, share * along]), color=style.GREY, linestyle="--", lw=1.2)
        level = 2.6 - 1.25 * row
        traces.plot(3.8 * beat.times, level + 0.75 * share * beat.values, color=colour, lw=1.8)
        words = f"lead {name}\ncos {abs(angle - HEART_ANGLE)}° = {share:.2f}"
        label(traces, (1.05, level + 0.52), words, ha="left", size=11)
    arrow(plane, (0, 0), tuple(tip), colour=style.RED)
    label(plane, (0.76, -0.8), f"the heart's\narrow: {HEART_ANGLE}°", style.RED, ha="left", size=11)
    titles = ("Where the leads are", "The arrow's part along each", "What each records")
    for axes, title in zip((body, plane, traces), titles, strict=True):
        axes.set_anchor("N")
        axes.set_title(title, fontsize=11, fontweight="bold")
    return diagram


def _draw_heart(sheet: Axes) -> None:
    for outline, colour in ((ATRIA, "#CDEBE2"), (VENTRICLES, "#D3E6F2")):
        sheet.fill(*_placed(_smooth(outline, closed=True)).T, fc=colour, ec=style.GREY, lw=1.5)
    for name, outline in CHAMBERS.items():
        sheet.fill(*_placed(_smooth(outline, closed=True)).T, fc="white", ec=style.GREY, lw=0.8)
        label(sheet, tuple(_placed(np.mean(outline, axis=0))), name, size=10)
    for paths, colour in ((ATRIAL_PATHS, style.GREEN), (FIBRES, style.FILTERED)):
        for path in paths:
            line = _placed(_smooth(path))
            sheet.plot(*line[:-4].T, color=colour, linewidth=2.5)
            arrow(sheet, tuple(line[-12]), tuple(line[-1]), colour=colour)
    notes = (
        ("sinus node", SINUS_NODE, (0.25, 4.1), style.GREEN),
        ("AV node", AV_NODE, (1.85, 4.1), style.RED),
        ("fast fibres", (-1.16, -0.7), (0.25, 0.3), style.FILTERED),
    )
    for k, (name, part, (x, y), colour) in enumerate(notes, start=1):
        sheet.plot(*np.transpose([(x, y), _placed(part)]), color=style.TRUTH, linewidth=0.7)
        _number(sheet, (x, y), k, colour)
        label(sheet, (x + 0.2, y), name, ha="left")
        if part in (SINUS_NODE, AV_NODE):
            sheet.plot(*_placed(part), "o", color=colour, markersize=13, markeredgecolor="white")


def _draw_body(axes: Axes) -> None:
    half = np.array(BODY)
    skin: dict[str, Any] = {"fc": to_rgba(style.GREY, 0.12), "ec": style.GREY, "lw": 1.2}
    axes.fill(*np.vstack([half, half[::-1] * (-1, 1)]).T, **skin)
    turn = np.linspace(0, 2 * np.pi, 60)
    axes.fill(0.29 * np.cos(turn), 1.6 + 0.34 * np.sin(turn), fc="#F1F1F1", ec=style.GREY, lw=1.2)
    right, left, hip = np.array([(-0.75, 0.78), (0.75, 0.78), (0.25, -1.05)])
    wires = {"I": (right, left, (0, 0.6)), "II": (right, hip, (-0.45, -0.25))}
    for name, (start, end, at) in (wires | {"III": (left, hip, (0.58, -0.6))}).items():
        step = 0.07 * (end - start)
        arrow(axes, tuple(start + step), tuple(end - step), colour=LEADS[name][1])
        label(axes, at, name, weight="bold")
    axes.plot(*np.transpose([right, left, hip]), "o", color=style.TRUTH, markersize=8)
    axes.plot(0.1, 0.15, marker=r"$\heartsuit$", color=style.RED, markersize=22)
    places = {"right\nshoulder": (-1.05, 1.35), "left\nshoulder": (1.05, 1.35)}
    for words, at in (places | {"left hip": (0.3, -1.3)}).items():
        label(axes, at, words, size=11)


def _direction(degrees: float) -> Array:
    """A step of length 1. Cardiologists measure angles downwards from the patient's left."""
    return np.array([np.cos(np.radians(degrees)), -np.sin(np.radians(degrees))])


def _smooth(points: ArrayLike, closed: bool = False) -> Array:
    """A smooth curve through the points."""
    knots = np.asarray(points)
    knots = np.vstack([knots, knots[0]]) if closed else knots
    along = np.linspace(0, 1, len(knots))
    curve = CubicSpline(along, knots, bc_type="periodic" if closed else "natural")
    return curve(np.linspace(0, 1, 120))


def _placed(points: ArrayLike) -> Array:
    """Points of the upright heart, tilted and moved to their place on the sheet."""
    cos, sin = np.cos(TILT), np.sin(TILT)
    return np.asarray(points) @ np.array([[cos, sin], [-sin, cos]]) * 1.06 + (2.25, 2.26)


def _number(sheet: Axes, at: Point, number: int, colour: str) -> None:
    disc = {"boxstyle": "circle,pad=0.18", "facecolor": colour, "linewidth": 0}
    label(sheet, at, str(number), "white", bbox=disc, weight="bold", size=11)
