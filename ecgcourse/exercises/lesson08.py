"""Exercises for lesson 08."""

from typing import Any

import numpy as np

from ecgcourse import cleaner_board
from ecgcourse.exercises.exercise import NotYet, array, call, exercise, number, real_ecg, require
from ecglab import Signal, clean, distortion, noise

__all__ = ["average_beat", "beat_the_chain", "beats_needed"]

R_TIMES = (
    4.81,
    5.34,
    5.84,
    6.34,
    6.83,
    7.31,
    7.82,
    8.35,
)  # s: normal beats, from 177 s into the example


@exercise(
    "Averaging N beats divides the noise's power by N, which is a gain of 10·log10(N) dB.",
    "n = np.ceil(10 ** (15 / 10))  # 32",
)
def beats_needed(answer: Any) -> str:
    n = number(answer)
    require(n >= 1, "you need at least one beat.")
    gain = 10 * np.log10(n)
    require(
        14.99 < gain < 15.1,
        f"{n:g} beats give {gain:.1f} dB. It is the noise's power that falls as 1/N.",
    )
    return "At rest that is about half a minute, in which the heart must not change."


@exercise(
    "Stack the pieces x[k - half : k + half] as rows, and take the median down the columns. Skip "
    "any beat too near an end.",
    """
    def average_beat(x, beats, half):
        rows = [x[k - half : k + half] for k in beats if half <= k <= len(x) - half]
        return np.median(rows, axis=0)
    """,
)
def average_beat(answer: Any) -> str:
    # One real beat, repeated at uneven times, under noise that only an average can remove.
    beat, rng, sigma = real_ecg(182, 182.7).values, np.random.default_rng(0), 0.03
    peak, starts = int(beat.argmax()), np.cumsum(rng.integers(len(beat), 400, 45))
    x = np.zeros(starts[-1] + 400)
    x[starts[:, None] + np.arange(len(beat))] = beat
    x, beats = x + rng.normal(0, sigma, len(x)), starts + peak
    popped = [x + 8.0 * (np.abs(np.arange(len(x)) - beats[k] - 40) < 10) for k in (0, 22)]
    cut = beats[0] - 30
    for values, marks, half, cause in (
        (x, beats, 100, "Use all the beats, each from half samples before its mark."),
        (popped[0], beats, 70, "One electrode pop has leaked in; which average ignores it?"),
        (popped[1], beats, 70, "One electrode pop has leaked in; which average ignores it?"),
        (x[cut:], beats - cut, 100, "The first beat is too near the start: skip it."),
        (x[: beats[-1] + 30], beats, 100, "The last beat is too near the end: skip it."),
    ):
        try:
            got = call(answer, values, marks, half)
        except (ValueError, IndexError) as error:
            raise NotYet(f"your function stopped with “{error}”. {cause}") from None
        error_mv = array(got, 2 * half, "twice half") - beat[peak - half : peak + half]
        worst = np.abs(error_mv).max()
        require(worst < sigma, f"your beat is up to {worst:.2f} mV off. {cause}")
    return f"From {len(beats)} beats you cut the noise to {100 * error_mv.std() / sigma:.0f} % of its size."


@exercise(
    "A lower cut-off wins the decibel, but blunts a real R wave. Do better: after a high-pass and a "
    "notch, smooth lightly where the trace is steep, and heavily everywhere else.",
    """
    from scipy.ndimage import uniform_filter1d

    def my_cleaner(signal):
        fs = signal.fs
        chain = filters.butterworth(fs, 0.5, 4, "highpass").then(filters.iir_notch(fs, 50, 0.98))
        level = chain.apply(signal, "zero-phase")
        light = filters.butterworth(fs, 42, 4).apply(level, "zero-phase").values
        heavy = filters.butterworth(fs, 15, 2).apply(level, "zero-phase").values
        steepness = uniform_filter1d(np.abs(np.gradient(heavy)), round(0.12 * fs))
        in_qrs = steepness > 1.5 * steepness.mean()
        return signal.with_values(np.where(in_qrs, light, heavy))
    """,
)
def beat_the_chain(answer: Any) -> str:
    real = real_ecg(177, 187)
    noisy = noise.add(real, noise.muscle(real), snr=10)
    output = call(answer, noisy)
    require(isinstance(output, Signal), "return a Signal, as Filter.apply does.")
    require(
        not np.allclose(output, clean(noisy), atol=1e-3), "that is ecglab.clean. Build your own."
    )
    row, rival = (
        cleaner_board.score(answer),
        cleaner_board.score(cleaner_board.methods()["band-pass + notch, zero-phase"]),
    )
    limits = {
        f"your ST error is {row['st_error']:.3f} mV": row["st_error"] <= 0.025,
        f"you lose {row['r_loss']:.1f} % of the R wave": row["r_loss"] <= 5,
    }
    faults = " and ".join(fault for fault, met in limits.items() if not met)
    require(not faults, f"{faults}. Is your filter causal, or its band too narrow?")
    require(
        row["mixture"] >= rival["mixture"] + 1,
        f"you reach {row['mixture']:.1f} dB on the mixture, and need {rival['mixture'] + 1:.1f}.",
    )
    # The board's beat is smooth and forgiving, so two sterner tests are reported as well.
    height = distortion.r_change(real, call(answer, real), R_TIMES)[0]
    return (
        f"You reach {row['mixture']:.1f} dB within both limits. Beyond the board: record 208's R "
        f"waves change by {height:+.0f} %, and the pulse test gives {distortion.pulse_test(answer, 360)}."
    )
