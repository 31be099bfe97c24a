"""The sine-windowed band-stop, its rivals, and the cascade (lesson 03)."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from ecgcourse.papers.claims import Claim, Claims, Sweep
from ecglab import datasets, filters, noise
from ecglab.filters import Filter
from ecglab.signal import Array, Signal

MAINS = 50
ORDER = 100
BAND = (40, 60)
REJECTED = np.linspace(47.5, 52.5, 51)  # Hz
SECONDS = ORDER / 900  # how long the paper's best filter lasts
WIDTHS = np.arange(2, 80.1, 0.25)  # Hz: the band widths that a contest tries
BETAS = np.arange(0, 8.1, 0.25)  # Kaiser's β: from the rectangular window to about Blackman's
BRAIN_RHYTHMS = np.arange(0.5, 45.1, 0.5)  # Hz: from the delta rhythm to the low gamma rhythm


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


def window_contest(
    truth: Signal, snr: float = 0, hum: float = MAINS, seconds: float = SECONDS, seed: int = 0
) -> pd.DataFrame:
    """Each window's best band width, Kaiser's best β, and the SNR that they give.

    A hum of `hum` Hz is added at `snr` dB. Every filter is centred on 50 Hz and lasts `seconds`.
    Its delay is taken out, and its output is multiplied by the constant that fits the truth best.
    The first and last half second are not scored.
    """
    if truth.duration < 2:
        raise ValueError(f"Tuning needs at least 2 s of ECG, not {truth.duration:g} s.")
    if not 0 < seconds <= 1:
        raise ValueError(f"The filters must last more than 0 s and at most 1 s, not {seconds:g} s.")
    noisy = noise.add(truth, noise.mains(truth, hum, seed=seed), snr)
    order = 2 * round(seconds * truth.fs / 2)
    widths = WIDTHS[truth.fs > 2 * MAINS + WIDTHS]
    bands = [(MAINS - width / 2, MAINS + width / 2) for width in widths]
    ideal = np.array([filters.fir_bandstop(truth.fs, band, order).taps for band in bands])
    covariance = _covariance(truth, noisy, order)

    def best(window: Array, beta: float = np.nan) -> tuple[float, float, float]:
        scores = _fitted_snr(ideal * window, covariance)
        return widths[scores.argmax()], beta, scores.max()

    rows = {name: best(filters.window(name, order)) for name in filters.WINDOWS}
    kaisers = [best(np.kaiser(order + 1, beta), beta) for beta in BETAS]
    rows["kaiser"] = max(kaisers, key=lambda row: row[-1])
    columns = ["band width (Hz)", "β", "SNR (dB)"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns)


def _covariance(truth: Signal, noisy: Signal, order: int) -> Array:
    """The covariances among the inputs under the taps and, last, the truth under the middle tap.

    They give the score of any taps, so thousands of designs are tried without running one.
    """
    edge = max(round(0.5 * truth.fs), order // 2)
    scored = np.arange(edge, len(truth) - edge)
    inputs = sliding_window_view(noisy.values, order + 1)[scored - order // 2]
    samples = np.column_stack([inputs, truth.values[scored]])
    whole = np.isfinite(samples).all(axis=1)
    if whole.sum() <= order + 1:
        raise ValueError(f"Gaps leave only {whole.sum()} samples to score. Choose another piece.")
    return np.cov(samples[whole], rowvar=False)


def _fitted_snr(taps: Array, covariance: Array) -> Array:
    """The SNR in dB of each row of taps, when its output is multiplied by the best constant."""
    output_variance = np.sum(taps @ covariance[:-1, :-1] * taps, axis=1)
    explained = (taps @ covariance[:-1, -1]) ** 2 / output_variance
    return -10 * np.log10(1 - explained / covariance[-1, -1])


def tuned_windows(truth: Signal) -> pd.DataFrame:
    """The band widths and the SNRs of `window_contest`, against 50 Hz hum at 0 dB."""
    return window_contest(truth).drop(columns="β")


def claims() -> Claims:
    """The paper's claims about its sine-windowed filters, each measured afresh."""
    return Claims([*_notch_claims(), _window_claim(), *_cascade_claims()])


def _notch_claims() -> list[Claim]:
    best = attenuation()
    near = {m: attenuation(order=m) for m in (102, 104)}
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
            "We take the aim to be depth at 50 Hz. The paper's design beats its neighbours at steps "
            "of 10 in order and 100 Hz in rate, but round numbers further away are deeper too: "
            f"order 190 gives {attenuation(order=190):.1f} dB, and 500 Hz gives "
            f"{attenuation(500):.1f} dB.",
        ),
        Claim(
            "The SNR is −33.98 dB (abstract) or −33.40 dB (conclusion).",
            "Nothing.",
            [],
            "The paper does not define its SNR, and gives two values for one experiment.",
        ),
    ]


def _window_claim() -> Claim:
    contest = window_contest(datasets.example().crop(177, 187))
    snr = contest["SNR (dB)"]
    depths = ", ".join(f"{name} {attenuation(window=name):.2f}" for name in filters.WINDOWS)
    narrow = {name: attenuation(band=(45, 55), window=name) for name in ("rectangular", "sine")}
    return Claim(
        "The sine window improves on others.",
        f"On record 208, the tuned Kaiser window (β = {contest.loc['kaiser', 'β']:g}) gives an SNR "
        f"of {snr['kaiser']:.1f} dB, the sine window {snr['sine']:.1f} dB, and "
        f"Hamming's {snr['hamming']:.1f} dB.",
        [snr["sine"] > snr[rival] for rival in ("hamming", "kaiser")],
        "It beats Hamming's window and loses to Kaiser's. The paper names both, and reports no "
        "results for them. We give every window the same order and its own best band width. "
        f"Without tuning, the edges decide. At 40/60 Hz the attenuations are {depths} dB. At "
        f"45/55 Hz the rectangular window gives {narrow['rectangular']:.2f} dB, and the sine "
        f"window {narrow['sine']:.2f} dB.",
    )


def _cascade_claims() -> list[Claim]:
    dc = {m: float(cascade(m)["high-pass"].gain(0)) for m in range(100, 2001, 100)}
    passed = cascade()["low-pass"].gain(BRAIN_RHYTHMS).min()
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
            f"The low-pass's lowest gain from 0.5 to 45 Hz is {passed:.2f}.",
            [passed < 0.1],
            "This is a mistake. The brain's main rhythms lie from about 0.5 to 45 Hz, among the ECG's "
            "own frequencies. The low-pass is still useful against fast muscle noise.",
        ),
    ]
