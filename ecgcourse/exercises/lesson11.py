"""Exercises for lesson 11."""

from typing import Any

import numpy as np
import scipy.signal

from ecgcourse.exercises.exercise import array, call, exercise, number, real_ecg, require

__all__ = ["alias", "chunked_fir", "integer_smoother"]

SHIFT = 4  # the smoother moves 1/16 of the way
HUGE = 2**60 + 12345  # a whole number that no float can hold


@exercise(
    "Sampling cannot tell f from f plus any multiple of fs, nor from −f. Take off the nearest "
    "multiple of fs, and then the sign.",
    "def alias(f, fs):\n    return abs(f - fs * round(f / fs))",
)
def alias(answer: Any) -> str:
    for f, fs, cause in (
        (20, 130, "Below half the rate, nothing changes."),
        (100, 130, "Past half the rate it folds back down, and a frequency has no sign."),
        (150, 130, "Past the rate itself it climbs from 0 again."),
        (350, 128.5, "It can fold more than once."),
        (300, 100, "A multiple of the rate is caught at the same phase every time."),
    ):
        # Independent of the formula: which slow cosine has the same samples?
        expected = fs * np.arccos(np.cos(2 * np.pi * f / fs)) / (2 * np.pi)
        got = number(call(answer, f, fs))
        require(abs(got - expected) < 1e-3, f"{f} Hz sampled at {fs} Hz is not {got:g} Hz. {cause}")
    return "So at a chest strap's 130 Hz, a 150 Hz harmonic of the mains lands at 20 Hz, on the QRS complex."


@exercise(
    "An FIR filter's state is its last len(taps) − 1 inputs. Put them in front of the chunk, "
    'convolve in "valid" mode, and keep the end of the joined array, not of the chunk.',
    """
    def fir_chunk(taps, chunk, state):
        known = np.concatenate([state, chunk])
        return np.convolve(known, taps, "valid"), known[len(chunk) :]
    """,
)
def chunked_fir(answer: Any) -> str:
    x, taps = real_ecg(177, 179).values, np.array([0.5, 0.3, -0.2, 0.25, 0.1, -0.05, 0.02])
    expected = scipy.signal.lfilter(taps, 1, x)
    for cuts, cause in (
        ([], "Even one chunk is wrong. The first tap weighs the newest sample."),
        (
            [100, 350, 391],
            "There is a click after a border: return the state that the next chunk needs.",
        ),
        (
            [100, 102, 103, 107, 400],
            "It fails on a chunk shorter than the state, which must then keep some of its old samples.",
        ),
    ):
        state, outputs = np.zeros(len(taps) - 1), []
        for chunk in np.split(x, cuts):
            pair = call(answer, taps, chunk, state)
            require(
                isinstance(pair, tuple | list) and len(pair) == 2,
                "return two things: the output, and the new state.",
            )
            require(
                np.size(pair[0]) == len(chunk),
                f"{len(chunk)} samples went in and {np.size(pair[0])} came out. {cause}",
            )
            outputs.append(array(pair[0], len(chunk)))
            state = pair[1]
        require(np.allclose(np.concatenate(outputs), expected), cause)
    return "Long chunks and single samples give the same output as the whole."


@exercise(
    "(x − y) >> 4 is 0 whenever x is less than 16 above y, so y stops short. Carry what the shift "
    "dropped into the next step, as in section 6; or keep 16·y as the state.",
    """
    def smooth(counts):
        y, spare, output = 0, 0, []
        for x in counts:
            step, spare = divmod(x - y + spare, 16)
            y += step
            output.append(y)
        return output
    """,
)
def integer_smoother(answer: Any) -> str:
    def run(counts: list[int]) -> list[Any]:
        output = call(answer, list(counts))
        require(np.shape(output) == (len(counts),), "return a list with one value for each sample.")
        require(
            all(isinstance(y, int | np.integer) for y in output),
            "return whole numbers, of type int.",
        )
        return list(output)

    for level in (107, -107):
        final = run([level] * 400)[-1]
        require(final == level, f"given a steady {level}, your output sticks at {final}.")
    counts = (200 * real_ecg(177, 180).values).round().astype(int).tolist()
    exact = scipy.signal.lfilter([2.0**-SHIFT], [1, 2.0**-SHIFT - 1], counts)
    worst = np.abs(np.array(run(counts)) - exact).max()
    require(worst <= 1.5, f"on a real ECG you are up to {worst:.1f} counts from the exact filter.")
    require(
        run([HUGE] * 1200)[-1] == HUGE,
        "a very large count loses its last digits, so a float has crept in. Use // or >>, not /.",
    )
    return f"It settles exactly, and stays within {worst:.1f} counts of the exact filter on a real ECG."
