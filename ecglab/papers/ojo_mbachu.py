"""Ojo and Mbachu (2018): a sine-windowed notch, and the LMS canceller (lessons 03 and 04)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ecglab import adaptive, filters, metrics, noise, synthesis
from ecglab.filters import Filter
from ecglab.papers.claims import Claim, Claims
from ecglab.signal import Array, Signal

__all__ = [
    "adaptive_claims",
    "attenuation",
    "attenuation_map",
    "cascade",
    "claims",
    "hum_and_reference",
]

REFERENCE = (
    "O. S. Ojo and C. B. Mbachu, “Enhancing Electrocardiographic Signal Processing Using "
    "Sine-Windowed Filtering Technique”, American Journal of Engineering Research 7(3), 56–62, 2018."
)
MAINS = 50
ORDER = 100
BAND = (40, 60)
# The paper gives no values for its canceller, so these are ours.
STEP, TAPS, ALPHA, GAMMA = 0.03, 10, 0.99, 3e-4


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


def hum_and_reference(ecg: Signal, drift: float) -> tuple[Signal, Signal]:
    """`ecg` with drifting hum at 0 dB, and the same mains at another phase, with amplitude 1."""
    noisy = noise.add(ecg, noise.mains(ecg, MAINS, drift=drift, seed=0), snr=0)
    return noisy, noise.mains(ecg, MAINS, rms=0.5**0.5, drift=drift, seed=1)


def claims() -> Claims:
    """The paper's claims about its sine-windowed filters, each measured afresh."""
    best, narrow = attenuation(), attenuation(1000, (47.5, 52.5))
    others = {w: attenuation(window=w) for w in filters.WINDOWS if w != "sine"}
    sine, rectangular = (attenuation(band=(45, 55), window=w) for w in ("sine", "rectangular"))
    rates = {fs: attenuation(fs) for fs in range(500, 1501, 100)}
    orders = {m: attenuation(order=m) for m in range(20, 201, 2)}
    best_rate, best_order = max(rates, key=rates.__getitem__), max(orders, key=orders.__getitem__)
    dc = {
        m: float(filters.fir_highpass(1000, 0.5, m, "sine").gain(0)) for m in range(100, 3001, 100)
    }
    enough = next(m for m, gain in dc.items() if gain < 0.1)
    return Claims(
        [
            Claim(
                "The 50 Hz line falls from 11.26 to −27.25 dB, so by 38.51 dB.",
                f"{best:.2f} dB at order 100, 900 Hz and 40/60 Hz; {attenuation(1000):.2f} dB at 1000 Hz.",
                [abs(best - 38.51) < 0.5],
                "It matches at the stated optimum, so we infer that the figure was taken there.",
            ),
            Claim(
                "Order 100 and 900 Hz are the optimum.",
                f"It beats 800 and 1000 Hz ({rates[800]:.1f} and {rates[1000]:.1f} dB) and orders 90 and 110 "
                f"({orders[90]:.1f} and {orders[110]:.1f} dB). But {best_rate} Hz gives "
                f"{rates[best_rate]:.1f} dB, and order {best_order} gives {orders[best_order]:.1f} dB.",
                [
                    best > max(rates[800], rates[1000], orders[90], orders[110]),
                    best >= max(rates[best_rate], orders[best_order]),
                ],
                "A local best. It lies near a line along which the gain at 50 Hz changes sign. Many other "
                "settings lie on it too.",
            ),
            Claim(
                "The rejection band is 47.5 to 52.5 Hz.",
                f"As the cut-offs, these give {narrow:.2f} dB at 1000 Hz.",
                [narrow > 20],
                "We infer that 40 and 60 Hz were the cut-offs used, and would accept 20 dB.",
            ),
            Claim(
                "The sine window does better than others.",
                f"At the optimum: {', '.join(f'{w} {db:.2f}' for w, db in others.items())} dB. With "
                f"45/55 Hz edges: rectangular {rectangular:.2f}, sine {sine:.2f} dB.",
                [best > max(others.values()), sine > rectangular],
                "It wins at the settings that were chosen for it, and loses at others.",
            ),
            Claim(
                "The 0.5 Hz high-pass removes wander.",
                f"At order 100 it passes {100 * dc[100]:.0f} % of DC; under 10 % takes order {enough}.",
                [dc[100] < 0.1],
                "A filter 0.1 s long cannot tell 0.5 Hz from 0 Hz. We assume the notch's order.",
            ),
            Claim(
                "The SNR is −33.98 dB (abstract) or −33.40 dB (conclusion).",
                "Nothing.",
                [],
                "The paper does not define its SNR, and gives two values for one experiment.",
            ),
        ]
    )


def adaptive_claims() -> Claims:
    """The paper's claims about adaptation, each measured afresh."""
    ecg = synthesis.ecg(500).signal

    def score(output: Signal) -> float:
        return metrics.snr(ecg.crop(2), output.crop(2))

    noisy, reference = hum_and_reference(ecg, drift=1)
    notch = score(filters.iir_notch(500, MAINS).apply(noisy))
    fixed = score(adaptive.lms(noisy, reference, STEP, TAPS).output)
    variable = score(adaptive.lms(noisy, reference, STEP, TAPS, ALPHA, GAMMA).output)
    moved = noise.mains(synthesis.ecg(900).signal, 60, rms=1)
    left = filters.fir_bandstop(900, BAND, ORDER, "sine").apply(moved)
    early, late = (100 * left.crop(start, start + 1).values.std() for start in (1, 9))
    return Claims(
        [
            Claim(
                "The proposed filter is adaptive.",
                f"Of a hum that has moved to 60 Hz it leaves {early:.0f} % after 1 s, and "
                f"{late:.0f} % after 9 s.",
                [late < 0.9 * early],
                "Its taps come from a formula and never change.",
            ),
            Claim(
                "A canceller suits mains whose frequency is unstable.",
                f"With 1 Hz of drift: fixed notch {notch:.1f} dB, LMS {fixed:.1f} dB.",
                [fixed > notch],
                "Its reference drifts with the hum. The notch is that of lesson 02.",
            ),
            Claim(
                "A variable step improves on a fixed one.",
                f"From the same first step: fixed {fixed:.1f} dB, variable {variable:.1f} dB.",
                [variable > fixed],
                f"The paper gives no settings. Ours are step {STEP}, {TAPS} taps, α = {ALPHA} and "
                f"γ = {GAMMA}, scored after 2 s.",
            ),
        ]
    )
