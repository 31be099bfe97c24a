"""The sine-windowed band-stop, its rivals, and the cascade (lesson 03)."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ecgcourse.papers.claims import Claim, Claims, Sweep
from ecglab import datasets, filters, metrics, noise
from ecglab.filters import Filter
from ecglab.signal import Array, Signal

MAINS = 50
ORDER = 100
BAND = (40, 60)
REJECTED = np.linspace(47.5, 52.5, 51)  # Hz
SECONDS = ORDER / 900  # how long the paper's best filter lasts


def attenuation(
    fs: float = 900, band: tuple[float, float] = BAND, order: int = ORDER, window: str = "sine"
) -> float:
    """How many dB the band-stop takes off 50 Hz. The defaults are the paper's optimum."""
    return -float(filters.fir_bandstop(fs, band, order, window).gain_db(MAINS))


def attenuation_map(fs: float, orders: ArrayLike, widths: ArrayLike, window: str = "sine") -> Array:
    """`attenuation` for each band width in Hz (rows) and even order (columns), all at once."""
    width = np.asarray(widths, dtype=float)[:, None] / fs
    columns = []
    for order in np.asarray(orders):
        k = np.arange(order + 1) - order / 2
        # The band-pass is a low-pass moved up to 50 Hz; reading it at 50 Hz is a second cosine.
        weights = 2 * np.cos(2 * np.pi * MAINS * k / fs) ** 2 * filters.window(window, order)
        columns.append(1 - (width * np.sinc(width * k)) @ weights)
    return -20 * np.log10(np.maximum(np.abs(np.transpose(columns)), 1e-15))


def cascade(
    highpass_order: int = ORDER, order: int = ORDER, window: str = "sine"
) -> dict[str, Filter]:
    """The three stages of the paper's Figure 2, at 1000 Hz."""
    return {
        "high-pass": filters.fir_highpass(1000, 0.5, highpass_order, window),
        "low-pass": filters.fir_lowpass(1000, 100, order, window),
        "notch": filters.fir_bandstop(1000, BAND, order, window),
    }


def window_table() -> pd.DataFrame:
    """Each classic window's stop-band ripple, and its c in: transition width ≈ c · fs / order.

    They are measured on a long low-pass. The transition is centred on the cut-off, and ends where
    the gain first falls to the height of the largest ripple.
    """
    fs, cutoff, order = 1000, 250, 200
    beyond = np.arange(0, 50, 0.02)
    rows = {}
    for name in ("rectangular", "sine", "hann", "hamming", "blackman"):
        db = filters.fir_lowpass(fs, cutoff, order, name).gain_db(cutoff + beyond)
        ripple = db[np.argmax(np.diff(db) > 0) :].max()
        rows[name] = round(ripple), round(2 * beyond[np.argmax(db <= ripple)] * order / fs, 1)
    return pd.DataFrame.from_dict(rows, orient="index", columns=["ripple (dB)", "c"])


def tuned_windows(truth: Signal) -> pd.DataFrame:
    """Each window's best band width, and its SNR there, against 50 Hz hum at 0 dB.

    Every filter lasts as long as the paper's, and has its delay taken out. The first and last
    half second are not scored.
    """
    if truth.duration < 2:
        raise ValueError(f"Tuning needs at least 2 s of ECG, not {truth.duration:g} s.")
    noisy = noise.add(truth, noise.mains(truth, MAINS), snr=0)
    order, inner = 2 * round(SECONDS * truth.fs / 2), (0.5, truth.duration - 0.5)

    def score(window: str, width: float) -> float:
        design = filters.fir_bandstop(
            truth.fs, (MAINS - width / 2, MAINS + width / 2), order, window
        )
        return metrics.snr(truth.crop(*inner), design.apply(noisy, "aligned").crop(*inner))

    widths = np.arange(8, 40, 0.25)
    rows = {w: max((score(w, width), width) for width in widths)[::-1] for w in filters.WINDOWS}
    return pd.DataFrame.from_dict(rows, orient="index", columns=["band width (Hz)", "SNR (dB)"])


def claims() -> Claims:
    """The paper's claims about its sine-windowed filters, each measured afresh."""
    return Claims([*_notch_claims(), _window_claim(), *_cascade_claims()])


def _notch_claims() -> list[Claim]:
    best = attenuation()
    near = {m: attenuation(order=m) for m in (102, 104)}
    coarse = [attenuation(800), attenuation(1000), attenuation(order=90), attenuation(order=110)]
    band = {
        fs: -filters.fir_bandstop(fs, BAND, ORDER, "sine").gain_db(REJECTED).max()
        for fs in (900, 1000)
    }
    return [
        Claim(
            "The 50 Hz line falls from 11.26 to −27.25 dB, so by 38.51 dB.",
            f"{best:.2f} dB at order 100, 900 Hz and 40/60 Hz; {attenuation(1000):.2f} dB at 1000 Hz.",
            [abs(best - 38.51) < 0.5],
            "The paper names both rates. We infer that the figure was taken at its optimum.",
        ),
        Claim(
            "The rejection band is 47.5 to 52.5 Hz.",
            f"All of it is down by at least {band[1000]:.1f} dB at 1000 Hz, and {band[900]:.1f} dB "
            "at 900 Hz.",
            [db > 20 for db in band.values()],
            "These are the stop band's edges, with 40 and 60 Hz as cut-offs. The paper sets no "
            "depth; we ask for 20 dB.",
        ),
        Claim(
            "Order 100 and 900 Hz are the optimum.",
            f"Order 102 gives {near[102]:.1f} dB, order 104 gives {near[104]:.1f} dB, and 875 Hz "
            f"gives {attenuation(875):.1f} dB.",
            [best >= max(near.values()), best >= attenuation(875)],
            "We take the aim to be depth at 50 Hz. A coarse search would stop there: steps of 10 in "
            f"order or 100 Hz in rate give at most {max(coarse):.1f} dB.",
        ),
        Claim(
            "The SNR is −33.98 dB (abstract) or −33.40 dB (conclusion).",
            "Nothing.",
            [],
            "The paper does not define its SNR, and gives two values for one experiment.",
        ),
    ]


def _window_claim() -> Claim:
    widths = range(8, 41, 2)
    depth = pd.DataFrame(
        {w: attenuation_map(900, [ORDER], widths, w)[:, 0] for w in filters.WINDOWS}, widths
    )
    others = ", ".join(f"{w} {db:.2f}" for w, db in depth.loc[20].drop("sine").items())
    tuned = tuned_windows(datasets.example().crop(177, 187))["SNR (dB)"].nlargest(3)
    return Claim(
        "The sine window improves on others.",
        f"With 40/60 Hz edges: {others} dB. With 45/55 Hz: rectangular "
        f"{depth.loc[10, 'rectangular']:.2f}, sine {depth.loc[10, 'sine']:.2f} dB.",
        [Sweep("band width", (depth.idxmax(axis=1) == "sine").to_dict(), "Hz", "“Deepest”")],
        "The paper reports no settings or results for other windows. Each at its own best width, "
        f"the top SNRs on record 208 are {', '.join(f'{w} {db:.1f}' for w, db in tuned.items())} dB.",
    )


def _cascade_claims() -> list[Claim]:
    dc = {m: float(cascade(m)["high-pass"].gain(0)) for m in range(100, 2001, 100)}
    above = -cascade()["low-pass"].gain_db(np.arange(120, 501)).max()
    return [
        Claim(
            "A 0.5 Hz FIR high-pass removes wander.",
            f"At the notch's order, 100, it passes {100 * dc[100]:.0f} % of DC.",
            [Sweep("order", {m: gain < 0.1 for m, gain in dc.items()})],
            "The paper gives no order for this stage. We ask that under a tenth be left of the "
            "slowest drift.",
        ),
        Claim(
            "Interference from the brain (EEG) lies above 100 Hz, where a low-pass removes it.",
            f"At order 100, the low-pass takes at least {above:.0f} dB off all above 120 Hz.",
            [],
            "The filter works, but neither the paper nor this course has an EEG to test. The "
            "familiar brain rhythms lie below 100 Hz, where it would pass them.",
        ),
    ]
