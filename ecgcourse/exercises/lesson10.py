"""Exercises for lesson 10."""

from typing import Any

import numpy as np

from ecgcourse import detector_board
from ecgcourse.exercises.exercise import call, exercise, number, real_ecg, require
from ecglab import beats

__all__ = ["false_beats", "own_detector", "robust_rmssd"]

MARKED, SENSITIVITY, PREDICTIVITY = 2000, 0.95, 0.8
NEEDED = 90  # %, in every column of the board
# The ms between normal beats: uneven, and quickening a little.
STEPS = np.random.default_rng(3).normal(np.linspace(930, 730, 60), 14)


@exercise(
    "Sensitivity gives the hits. Predictivity is the hits' share of all the detections, not of "
    "the marked beats.",
    "hits = 0.95 * 2000\nfalse = hits / 0.8 - hits  # 475",
)
def false_beats(answer: Any) -> str:
    value, hits = number(answer), SENSITIVITY * MARKED
    detections = hits / PREDICTIVITY
    for mistake, why in (
        (MARKED - hits, "those are the missed beats."),
        (detections, "those are all the detections, hits included."),
        (MARKED / PREDICTIVITY - MARKED, "not every marked beat was a hit."),
    ):
        require(abs(value - mistake) > 0.5, why)
    reached = 100 * hits / (hits + max(value, 0))
    require(
        abs(value - (detections - hits)) < 0.5,
        f"{value:g} false beats beside {hits:g} hits give a predictivity of {reached:.1f} %.",
    )
    return "One detection in five is false, which is nearly one for every four true beats."


@exercise(
    "Set the bad steps to NaN, and do not delete them: deleting would make neighbours of two steps "
    "that were not. Then np.diff, and np.nanmean of the squares.",
    """
    def rmssd(times):
        rr = 1000 * np.diff(times)
        rr[np.abs(rr / np.median(rr) - 1) > 0.2] = np.nan
        return np.sqrt(np.nanmean(np.diff(rr) ** 2))
    """,
)
def robust_rmssd(answer: Any) -> str:
    # The steps on either side of each fault differ greatly, so that joining them shows.
    steps = STEPS.copy()
    steps[[19, 22, 39, 41]] = 800, 930, 860, 730
    times = 3 + np.append(0, np.cumsum(steps)) / 1000
    for marks, spoilt, cause in (
        (
            times,
            [],
            "With no fault, it is the root of the mean squared change between steps, in ms.",
        ),
        (
            np.delete(times, 21),
            [20, 21],
            "A beat is missing here. Leave out both changes that touch its long step.",
        ),
        (
            np.insert(times, 41, times[40] + 0.3),
            [40],
            "A false beat has split one step into two short ones here.",
        ),
        (
            0.5 * np.delete(times, 21),
            [20, 21],
            "This heart is twice as fast: judge each step by the median.",
        ),
    ):
        changes = np.delete(np.diff(steps), [k + side for k in spoilt for side in (-1, 0)])
        expected = np.sqrt(np.mean(changes**2)) * marks[0] / times[0]
        got = number(call(answer, marks))
        require(
            abs(got / expected - 1) < 0.003,
            f"you get {got:.4g}, and not {expected:.1f} ms. {cause}",
        )
    # Steps just inside and just outside the limit, in a slow heart whose long pauses pull the mean up.
    steps = 1.6 * STEPS
    steps[[5, 15, 25, 35]] = np.median(steps) * np.array([1.175, 0.83, 1.24, 0.76])
    steps[[45, 50, 55]] *= 3
    changes = np.delete(
        np.diff(steps), [k + side for k in (25, 35, 45, 50, 55) for side in (-1, 0)]
    )
    require(
        abs(number(call(answer, np.cumsum([0, *steps]) / 1000)) / np.sqrt(np.mean(changes**2)) - 1)
        < 0.003,
        "you leave out the wrong steps near the limit. It is 20 % of the median, and it applies to the "
        "steps themselves, not to the changes between them.",
    )
    return "Neither a missed beat nor a false one moves your answer."


@exercise(
    "Take the three faults one at a time. A higher band holds less of the T wave. A size in place of a "
    "square shrinks the gap between small and large beats. And a spike yields to a median filter of "
    "five samples, or to a longer refractory time.",
    """
    from scipy.ndimage import uniform_filter1d
    from scipy.signal import find_peaks

    def my_detector(signal):
        fs = signal.fs
        narrow = filters.butterworth(fs, (13, 25), 2, "bandpass").apply(signal, "zero-phase")
        size = uniform_filter1d(np.abs(narrow.values), round(0.08 * fs))
        peaks, _ = find_peaks(size, distance=0.27 * fs)
        return peaks[size[peaks] > 0.4 * np.percentile(size[peaks], 90)] / fs
    """,
)
def own_detector(answer: Any) -> str:
    real = real_ecg(177, 187)
    found, ours = call(answer, real), beats.intervals(real)["r_time"]
    require(np.ndim(found) == 1, "return one row of times, in seconds.")
    require(
        len(found) != len(ours) or not np.allclose(found, ours, rtol=0, atol=1e-9),
        "that is ecglab.intervals. Build your own.",
    )
    for seed, where in ((0, "on the board"), (1, "on fresh recordings like the board's")):
        row = detector_board.score(lambda signal: call(answer, signal), seed)
        short = ", ".join(
            f"{name} ({value:.0f} %)" for name, value in row.items() if value < NEEDED
        )
        require(not short, f"{where}, you are under {NEEDED} % for {short}.")
    return (
        f"Your worst column on fresh recordings is {min(row.values()):.0f} %. They are all synthetic. "
        f"On ten real seconds of record 208 you have {beats.match(ours, found)}."
    )
