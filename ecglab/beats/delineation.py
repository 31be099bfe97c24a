"""Where the P wave, QRS complex and T wave of one beat begin and end.

Every function here works on a beat resampled to `RATE`, and counts in those samples, which are
2 ms each. Thresholds are relative, so the unit and the polarity of the lead do not matter. They
were fitted to the cardiologists' marks on the odd-numbered LUDB records.
"""

from typing import NamedTuple

import numpy as np
import scipy.signal

from ecglab.beats.running import blur
from ecglab.signal import Array

RATE = 500  # Hz
CENTRE = 300  # the sample of a beat at which its QRS complex was detected
OFFSETS = np.arange(-CENTRE, 400)


class Wave(NamedTuple):
    onset: float
    offset: float


class Edge(NamedTuple):
    """What counts as the edge of a QRS complex."""

    reach: int  # it is no further than this from the steep core
    of_top: float  # the activity has fallen to this share of its greatest,
    of_noise: float  # plus this many times the noise,
    quiet: int  # and stays there for this long
    outset: float  # cardiologists mark this much further out


class Flank(NamedTuple):
    """What counts as the foot of a slow wave."""

    steepest: int  # the steepest point is within this of the peak
    foot: int  # the foot is within this of that point,
    eased: float  # where the slope has eased to this share of the steepest


QRS_BLUR, T_BLUR, P_BLUR = 3.5, 6, 3  # the smoothing's standard deviation: more for a slower wave

# The weight of curvature, which keeps the activity up at a peak, where there is no slope.
BEND = 2.8
TOP = slice(CENTRE - 30, CENTRE + 30)  # where the greatest activity is
CORE = slice(CENTRE - 50, CENTRE + 50)  # where the steep core is: all with half of that or more
# A wide complex can rise gently to a level top, which must not pass for its edge. So the walk starts
# where the climb to its summit passes this share of the height, from the level that leads into it.
SUMMIT, LEAD_IN = 0.4, slice(CENTRE - 110, CORE.start)
AROUND = slice(CENTRE - 120, CENTRE + 150)  # mostly not QRS, so its median activity is the noise
# A QRS complex starts abruptly, but it fades into the ST segment and may pause at a notch.
QRS_ONSET, QRS_OFFSET = Edge(70, 0.08, 1.2, 3, 2), Edge(80, 0.03, 1, 8, 1.5)
THRESHOLDS = 1.8 ** np.linspace(-1, 1, 7)  # averaging over a spread of thresholds steadies an edge,
TILTS = np.array([0.6, 1, 1.5])  # and over a spread of slopes, a foot

# A broad complex can rest in a trough, and only then return to the baseline in one last stroke.
LATEST_STROKE = 0.22  # s from the onset: not even a paced complex makes its last stroke later
T_DESCENT = 0.3  # s at 60 a minute, and in proportion to √RR: no T wave falls sooner
HALF_STROKE, MID_STROKE = 10, 3  # half a stroke; and how far past its middle the walk may stop
STROKE, STROKE_CLEAR = 0.12, 3  # × the complex's height, and × the noise: an ST segment is gentler
NARROW = 60  # past this width a stroke is ever less likely, so `STROKE` grows as the width squared
STROKE_FLANK = Flank(1, 30, 0.35)

ST_LEVEL, PR_LEVEL = 6, 2  # samples averaged for the level that stands in for the QRS complex
SHORTEST_ST = 25  # no T wave peaks sooner after the QRS complex
LONGEST_QT = 0.5  # s at 60 a minute, and in proportion to √RR at other rates
NEXT_BEAT = 0.15  # s: the last of the wait belongs to the next P wave
LONGEST_PR = 160
P_OVERLAP = 3  # a P wave may run this far into the QRS complex's mark
P_INSET = 1  # cardiologists mark its end this much sooner
OVERRUN = 10  # a foot may lie this far outside the stretch in which its peak was sought
FAINTEST = 0.005  # × the QRS complex's height: a smaller hump is no wave
# An upward hump is favoured by these factors, since a real one has dips on both sides.
T_UPRIGHT, P_UPRIGHT = 1.6, 2.0
T_RISE, T_FALL, P_FLANK = Flank(70, 36, 0.25), Flank(50, 50, 0.25), Flank(40, 40, 0.3)


def qrs_complex(beat: Array, period: float = 1.0) -> Wave:
    """Walk out from the steepest part until the trace neither slopes nor bends. `period` is in s."""
    slope = blur(beat, QRS_BLUR, order=1)
    activity = np.hypot(slope, BEND * _slope(slope))
    top, noise = activity[TOP].max(), np.median(activity[AROUND])
    core = CORE.start + np.flatnonzero(activity[CORE] >= top / 2)
    height = np.abs(beat[CORE.start : CENTRE] - np.median(beat[LEAD_IN]))
    high = height > SUMMIT * np.ptp(beat[CORE])
    if high.any():
        climb = np.flatnonzero(~high[: height.argmax()]).max(initial=0)
        core[0] = min(core[0], CORE.start + climb)
    onset = core[0] - _until_quiet(activity[core[0] :: -1], QRS_ONSET, top, noise)
    offset = core[-1] + _until_quiet(activity[core[-1] :], QRS_OFFSET, top, noise)
    return Wave(onset, _after_last_stroke(beat, Wave(onset, offset), period, noise))


def _after_last_stroke(beat: Array, qrs: Wave, period: float, noise: float) -> float:
    """The offset, moved past any stroke back to the baseline that is too early for a T wave's."""
    start = round(qrs.onset)
    stop = start + round(RATE * min(LATEST_STROKE, T_DESCENT * np.sqrt(period)))
    y = blur(beat - beat[start], QRS_BLUR)
    slope = _slope(y)
    steepest = scipy.signal.find_peaks(np.abs(slope[:stop]), STROKE_CLEAR * noise)[0]
    for at in steepest[steepest > qrs.offset - MID_STROKE][::-1]:
        regained = abs(y[at - HALF_STROKE]) - abs(y[at + HALF_STROKE])
        if regained > STROKE * np.ptp(y[start:stop]) * max(1, (at - start) / NARROW) ** 2:
            return max(qrs.offset, at + _foot(-np.sign(slope[at]) * y[at:], STROKE_FLANK))
    return qrs.offset


def t_wave(beat: Array, qrs: Wave, period: float, until_next: float) -> Wave | None:
    """The most prominent hump after the QRS complex. `period` and `until_next` are in seconds."""
    j = round(qrs.offset)
    y = blur(np.append(np.full(j, beat[j : j + ST_LEVEL].mean()), beat[j:]), T_BLUR)
    end = round(qrs.onset + RATE * min(LONGEST_QT * np.sqrt(period), until_next - NEXT_BEAT))
    hump = _hump(y, j + SHORTEST_ST, end, _height(beat, qrs), T_UPRIGHT)
    if hump is None:
        return None
    y, peak = hump
    return Wave(peak - _foot(y[peak:j:-1], T_RISE), peak + _foot(y[peak : end + OVERRUN], T_FALL))


def p_wave(beat: Array, qrs: Wave, earliest: float) -> Wave | None:
    """The most prominent hump between `earliest` and the QRS complex."""
    q = round(qrs.onset)
    level = beat[q - PR_LEVEL : q + PR_LEVEL].mean()
    y = blur(np.append(beat[: q + 1], np.full(len(beat) - q - 1, level)), P_BLUR)
    start = round(max(OVERRUN, q - LONGEST_PR, earliest))
    hump = _hump(y, start, q + P_OVERLAP, _height(beat, qrs), P_UPRIGHT)
    if hump is None:
        return None
    y, peak = hump
    offset = peak + _foot(y[peak : q + P_OVERLAP], P_FLANK) - P_INSET
    return Wave(peak - _foot(y[peak : start - OVERRUN : -1], P_FLANK), min(offset, qrs.onset))


def r_peak(beat: Array, qrs: Wave) -> int:
    """The point of the QRS complex that is furthest from its start, up or down."""
    inside = beat[round(qrs.onset) : round(qrs.offset) + 1]
    return round(qrs.onset) + int(np.abs(inside - inside[0]).argmax())


def _height(beat: Array, qrs: Wave) -> float:
    return float(np.ptp(beat[round(qrs.onset) : round(qrs.offset) + 1]))


def _slope(y: Array) -> Array:
    """The same as `np.gradient`, in a fraction of its time."""
    return np.concatenate([y[1:2] - y[:1], (y[2:] - y[:-2]) / 2, y[-1:] - y[-2:-1]])


def _until_quiet(activity: Array, edge: Edge, top: float, noise: float) -> float:
    """How far it is to the first quiet stretch or, if there is none, to the quietest."""
    starts = np.arange(edge.reach - edge.quiet + 1)
    loudest = activity[starts[:, None] + np.arange(edge.quiet)].max(axis=1)
    quiet = loudest < (edge.of_top * top + edge.of_noise * noise) * THRESHOLDS[:, None]
    found = np.where(quiet.any(axis=1), quiet.argmax(axis=1), loudest.argmin())
    return float(found.mean()) + edge.outset


def _hump(
    y: Array, start: int, stop: int, qrs_height: float, upright: float
) -> tuple[Array, int] | None:
    """The trace turned so that its most prominent hump points up, and that hump's peak."""
    best, found = FAINTEST * qrs_height, None
    for turned, favour in ((y, upright), (-y, 1)):
        peaks, shape = scipy.signal.find_peaks(turned[start : max(start, stop)], prominence=0)
        if len(peaks) and favour * shape["prominences"].max() > best:
            best = favour * shape["prominences"].max()
            found = turned, start + int(peaks[shape["prominences"].argmax()])
    return found


def _foot(falling: Array, flank: Flank) -> float:
    """How far down a falling flank its slope has eased.

    Tilting the flank by the eased slope turns the foot into its lowest point, which ripples hardly
    move.
    """
    if len(falling) < 3:  # too short to have a slope that changes
        return 1.0
    slope = _slope(falling)
    steepest = int(slope[: flank.steepest].argmin())
    rest = falling[steepest:][: flank.foot]
    tilts = slope[steepest] * flank.eased * TILTS[:, None]
    return steepest + float((rest - tilts * np.arange(len(rest))).argmin(axis=1).mean())
