"""Nigam: an FIR band-stop against an IIR notch, for 60 Hz hum (lessons 02 and 07)."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ecglab import beats, filters, noise, synthesis
from ecglab.beats.measurement import durations
from ecglab.filters import Filter
from ecglab.papers.claims import Claim, Claims
from ecglab.signal import Signal

__all__ = ["claims", "comparison", "interval_claims", "printed_bandstop"]

REFERENCE = (
    "S. Nigam, “Design and Implementation of digital FIR band stop filter for removal artifact "
    "from noisy ECG signal”."
)
FS = 360
MAINS = 60
BAND = (58, 62)
ORDERS = (50, 100, 200)
INTERVALS = {
    "pr": "PR",
    "qrs": "QRS",
    "st": "ST",
    "pr_segment": "PR segment",
    "st_segment": "ST segment",
}
RADIUS = 0.98  # our choice: the paper gives none


def printed_bandstop(order: int) -> Filter:
    """The filter of equations 6 and 7 exactly as printed, with the sign of equation 6 reversed."""
    right = filters.fir_bandstop(FS, BAND, order).taps
    taps = np.where(np.arange(order + 1) == order // 2, right, -right)
    return Filter(FS, taps, name="band-stop as printed")


def settling_time(design: Filter) -> float:
    """Seconds until a hum that starts suddenly is within 1 % of its size from its final output."""
    hum = np.exp(2j * np.pi * MAINS * np.arange(20 * FS) / FS)
    real, imaginary = (design.apply(Signal(part, FS)).values for part in (hum.real, hum.imag))
    transient = np.abs(real + 1j * imaginary - design.response(MAINS) * hum)
    return float(np.flatnonzero(transient > 0.01)[-1] + 1) / FS


def comparison() -> pd.DataFrame:
    """The paper's four filters: depth, width, delay, settling and cost."""
    designs = {f"FIR, order {order}": filters.fir_bandstop(FS, BAND, order) for order in ORDERS}
    designs[f"notch, radius {RADIUS}"] = filters.iir_notch(FS, MAINS, RADIUS)
    hz = np.arange(40, 80, 0.01)
    rows = {
        name: {
            "gain at 60 Hz": round(float(design.gain(MAINS)), 4),
            "−3 dB width (Hz)": round(float(np.ptp(hz[design.gain(hz) < 2**-0.5])), 1),
            "delay (ms)": round(1000 * design.delay(), 1),
            "settles in (s)": round(settling_time(design), 2),
            "multiplications": design.multiplications,
        }
        for name, design in designs.items()
    }
    return pd.DataFrame.from_dict(rows, orient="index")


def claims() -> Claims:
    """The paper's claims about its filters, each measured afresh."""
    gain = {m: float(filters.fir_bandstop(FS, BAND, m).gain(MAINS)) for m in (*ORDERS, 108)}
    db = {m: 20 * np.log10(value) for m, value in gain.items()}
    printed = [float(printed_bandstop(order).gain(MAINS)) for order in ORDERS]
    table = comparison()
    fir, notch = table.iloc[1], table.iloc[3]
    ringing = table["settles in (s)"].iloc[2]
    versus = {name: f"{fir[name]:g} against {notch[name]:g}" for name in table}
    return Claims(
        [
            Claim(
                "Equations 6 and 7 give a band-stop.",
                "As printed, the gain at 60 Hz is {:.3f}, {:.3f} and {:.3f}.".format(*printed),
                [value < 1 for value in printed],
                "The sign of equation 6 is reversed. The paper's results fit the right sign, so we "
                "infer a misprint, and use the right sign below.",
            ),
            Claim(
                "Order 50 is not enough.",
                f"Gain {gain[50]:.4f} at 60 Hz ({db[50]:.1f} dB).",
                [gain[50] > 0.1],
                "So short a filter cannot shape a band only 4 Hz wide.",
            ),
            Claim(
                "Order 100 leaves about 0.10 of the hum.",
                f"Gain {gain[100]:.4f} ({db[100]:.1f} dB).",
                [0.05 < gain[100] < 0.2, abs(gain[100] - 0.1) < 0.02],
                "Within a factor of two, but not within 20 %. The figure may come from a plot.",
            ),
            Claim(
                "Attenuation at 60 Hz grows with the order.",
                f"Orders 50, 100 and 200 give {db[50]:.1f} dB, {db[100]:.1f} dB and "
                f"{db[200]:.1f} dB; order 108 gives {db[108]:.1f} dB.",
                [gain[50] > gain[100] > gain[200]],
                "The ripple of the rectangular window swings through zero and out the other side.",
            ),
            Claim(
                "Order 200 rings for nearly 2 s.",
                f"It settles in {ringing:.2f} s.",
                [ringing > 1.5],
                f"An FIR filter's transient cannot outlast its order, here {200 / FS:.2f} s.",
            ),
            Claim(
                "The FIR is best (results section).",
                f"Its delay is {fir['delay (ms)']:g} ms at every frequency, but it leaves "
                f"{fir['gain at 60 Hz']:g} of the hum; the notch leaves {notch['gain at 60 Hz']:g}.",
                [
                    np.ptp([filters.fir_bandstop(FS, BAND, 100).delay(hz) for hz in (10, 55)])
                    < 1e-9,
                    fir["gain at 60 Hz"] <= notch["gain at 60 Hz"],
                ],
                "Its linear phase is real, but it rejects less.",
            ),
            Claim(
                "The notch is best (conclusion).",
                f"Order 100 against the notch: width {versus['−3 dB width (Hz)']} Hz, delay "
                f"{versus['delay (ms)']} ms, multiplications {versus['multiplications']}.",
                [notch[name] < fir[name] for name in table if name != "settles in (s)"],
                f"Deeper, narrower, prompter and cheaper, at our radius of {RADIUS}. "
                "It does take longer to settle.",
            ),
            Claim(
                "The notch removes less 60 Hz than the FIR.",
                "We cannot rebuild its notch; ours removes all of a steady 60 Hz.",
                [],
                "The paper gives neither the notch's coefficients nor its record, so we cannot "
                "tell a mistuned notch from a long transient.",
            ),
        ]
    )


def interval_claims() -> Claims:
    """The paper's claims about intervals, on a synthetic ECG whose intervals are known."""
    ecg, waves = synthesis.ecg(FS)
    notched = filters.iir_notch(FS, MAINS, RADIUS).apply(noise.add(ecg, noise.mains(ecg, MAINS), 6))
    errors = (beats.intervals(notched).median() - durations(waves).median())[list(INTERVALS)]
    return Claims(
        [
            Claim(
                "After the notch, the five intervals can be measured automatically.",
                "Against a synthetic ECG's known intervals, after hum and the notch: "
                + ", ".join(f"{INTERVALS[k]} {e:+z.0f}" for k, e in errors.items())
                + " ms.",
                list(errors.abs() < 20),
                "The paper describes no method, so this is ours. We accept half a small square, 20 ms.",
            ),
            Claim(
                "Its recording's intervals can be compared with normal ones.",
                "Lesson 07 does so for record 208.",
                [],
                "The paper names no record and gives no interval values.",
            ),
        ]
    )
