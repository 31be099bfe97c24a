"""Exercises for lesson 08."""

from typing import Any

import numpy as np

from ecglab import Signal, shootout, synthesis
from ecglab.exercises.exercise import array, call, exercise, number, require

__all__ = ["average_beat", "beat_the_chain", "beats_needed"]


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
    return "That is half a minute, in which the heart must not change."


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
    ecg, waves = synthesis.ecg(360, 20)
    beats = np.round(waves["r_time"].to_numpy() * 360).astype(int)
    right = ecg.values[beats[3] - 100 : beats[3] + 100]
    popped = ecg.values + 8.0 * (np.abs(np.arange(len(ecg)) - beats[5] - 40) < 10)
    for x, marks, cause in (
        (ecg.values, beats, "Each piece should start half samples before its beat."),
        (popped, beats, "One electrode pop has leaked in; which average ignores it?"),
        (
            ecg.values[100:],
            beats - 100,
            "The first beat is too near the start, and should be skipped.",
        ),
    ):
        error = np.abs(array(call(answer, x, marks, 100), 200, "twice half") - right).max()
        require(error < 0.01, f"your beat is up to {error:.2f} mV off. {cause}")
    return "That is the heart of ecglab.clean."


@exercise(
    "Start from the zero-phase band-pass and notch. Try a steeper band-pass, and find in the "
    "explorer how low its upper cut-off can go.",
    """
    def my_cleaner(signal):
        band = filters.butterworth(signal.fs, (0.7, 29), 4, "bandpass")
        return band.then(filters.iir_notch(signal.fs, 50, 0.95)).apply(signal, "zero-phase")
    """,
)
def beat_the_chain(answer: Any) -> str:
    require(
        isinstance(call(answer, synthesis.ecg(360).signal), Signal),
        "return a Signal, as Filter.apply does.",
    )
    row, rival = (
        shootout.score(answer),
        shootout.score(shootout.methods()["band-pass + notch, zero-phase"]),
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
    return f"You reach {row['mixture']:.1f} dB, and the beat is unharmed."
