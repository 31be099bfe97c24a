"""Exercises for lesson 07."""

from typing import Any

import numpy as np

from ecglab import distortion, filters, synthesis
from ecglab.exercises.exercise import call, exercise, number, require

__all__ = ["qtc", "safe_highpass", "st_level"]


@exercise(
    "Divide the QT interval by the square root of the RR interval in seconds.",
    """
    def qtc(qt, rr):
        return qt / np.sqrt(rr / 1000)
    """,
)
def qtc(answer: Any) -> str:
    got = number(call(answer, 400.0, 1000.0))
    require(
        abs(got - 400) < 0.5,
        f"at 60 a minute QTc equals QT, but you turn 400 into {got:.1f}. Is RR in seconds?",
    )
    for qt, rr, right in ((320.0, 640.0, 400), (480.0, 1440.0, 400)):
        got = number(call(answer, qt, rr))
        require(
            abs(got - right) < 0.5,
            f"QT {qt:.0f} ms with RR {rr:.0f} ms should give {right}, not {got:.0f}. Divide by the square root.",
        )
    return "A fast heart has a short QT, and QTc allows for that."


@exercise(
    "Turn each time into a sample number with round(t * fs), and subtract the two samples.",
    """
    def st_level(x, fs, qrs_onset, qrs_offset):
        return x[round((qrs_offset + 0.06) * fs)] - x[round((qrs_onset - 0.02) * fs)]
    """,
)
def st_level(answer: Any) -> str:
    for fs, level, baseline in ((500, 0.2, 0), (250, -0.15, 0), (500, 0.1, 0.7)):
        ecg, waves = synthesis.ecg(fs, st_level=level)
        onset, offset = waves.loc[3, ["qrs_onset", "qrs_offset"]]
        got = number(call(answer, ecg.values + baseline, fs, float(onset), float(offset)))
        cause = (
            "Measure from the PR segment, not from 0 mV."
            if baseline
            else "Check the two times, and the sign."
        )
        require(
            abs(got - level) < 0.01,
            f"for an ST level of {level} mV at {fs} Hz you give {got:.2f}. {cause}",
        )
    return "Measured this way, a steady offset does not matter."


@exercise(
    "A causal filter cannot do it. Try a second-order Butterworth high-pass in zero-phase mode, "
    "and look for a cut-off a little under 0.5 Hz.",
    """
    def highpass(signal):
        return filters.butterworth(signal.fs, 0.4, 2, "highpass").apply(signal, "zero-phase")
    """,
)
def safe_highpass(answer: Any) -> str:
    for fs in (500, 250):
        ecg = synthesis.ecg(fs, 60).signal
        wander = ecg.with_values(np.sin(2 * np.pi * 0.2 * ecg.times))
        output = call(answer, wander)
        require(isinstance(output, type(ecg)), "return a Signal, as Filter.apply does.")
        left = output.crop(20, 40).values.std() / wander.values.std()
        require(
            left <= 0.1,
            f"{100 * left:.0f} % of the 0.2 Hz wander is left. Raise the cut-off or the order.",
        )
        kept = call(answer, ecg).values.std() / ecg.values.std()
        require(kept > 0.9, f"only {100 * kept:.0f} % of an ECG comes through.")
        test = distortion.pulse_test(answer, fs)
        require(
            test.passed, f"the pulse test gives {test}. Lower the cut-off, or run it both ways."
        )
    left = filters.dc_blocker(360, 0.9991).gain(0.2)
    return f"The DC blocker that passes this test leaves {100 * left:.0f} % of that wander."
