"""The paper's claims against its formulas and the stored tables."""

from __future__ import annotations

import numpy as np
import pandas as pd
import scipy.signal

from ecgcourse.papers.claims import Claim, Claims, Sweep
from ecgcourse.papers.pairing import paired
from ecgcourse.papers.walke_deshpande import sweep, tuning
from ecgcourse.papers.walke_deshpande.sweep import GOLAY
from ecgcourse.papers.walke_deshpande.tables import (
    DEGREE,
    FRAME,
    INPUT_SNR,
    ORDER,
    PRINTED,
    RIPPLE,
    table_ii,
)
from ecglab import filters, noise, synthesis

HEIGHT_TIE = 1  # per cent of the R wave: about 0.01 mV, which cannot be seen on ECG paper


def claims() -> Claims:
    """The paper's claims against its formulas and the stored whole-database tables."""
    return Claims([*_design_claims(), *_table_claims(), *_ranking_claims(), _polynomial_claim()])


def _design_claims() -> list[Claim]:
    angles = (2 * np.arange(1, ORDER // 2 + 1) - 1) * np.pi / (2 * ORDER)
    y = np.sinh(np.arcsinh((10 ** (RIPPLE / 10) - 1) ** -0.5) / ORDER)  # equation 12, in short
    sections = [
        (2 * np.sin(angles), np.ones(len(angles)), scipy.signal.buttap(ORDER)[1]),
        (
            2 * y * np.sin(angles),
            y**2 + np.cos(angles) ** 2,
            scipy.signal.cheb1ap(ORDER, RIPPLE)[1],
        ),
    ]
    right_poles, dc = [], []
    for b, c, poles in sections:
        values = poles[:, None] ** 2 + b * poles[:, None] + c
        right_poles.append(np.allclose(values.prod(axis=1), 0))
        dc.append(np.prod(b / c))
    designers = (scipy.signal.buttord, scipy.signal.cheb1ord, scipy.signal.ellipord)
    orders = [design(40, 60, 1, 40, fs=360)[0] for design in designers]
    golay, mean = (filters.savitzky_golay(360, FRAME, degree) for degree in (DEGREE, 0))
    hiss = [100 * np.sum(design.taps**2) for design in (golay, mean)]
    return [
        Claim(
            "Equations 2 to 5 and 7 to 12 factor the Butterworth and Chebyshev filters.",
            f"At order {ORDER}, {sum(right_poles)} of the 2 have SciPy's poles. Their gains at 0 Hz "
            f"are {dc[0]:.2f} and {dc[1]:.2f}.",
            right_poles,
            "We read equation 12 with a square root in both brackets. The numerators only set the "
            "scale; c in place of b would make it 1.",
        ),
        Claim(
            "An elliptic filter needs the lowest order.",
            "To pass 40 Hz within 1 dB and take 40 dB off 60 Hz: Butterworth {}, Chebyshev {}, "
            "elliptic {}.".format(*orders),
            [orders[2] <= min(orders)],
            "It spends ripple in both bands to get there.",
        ),
        Claim(
            "Savitzky-Golay keeps high frequencies better than a plain average, but more noise too.",
            f"With {FRAME} samples, the gains at 30 Hz are {golay.gain(30):.2f} and {mean.gain(30):.2f}; "
            f"they pass {hiss[0]:.0f} % and {hiss[1]:.0f} % of white noise's power.",
            [golay.gain(30) > mean.gain(30), hiss[0] > hiss[1]],
            "Its cut-off is higher.",
        ),
        Claim(
            "The four filters are adaptive (conclusion).",
            "Its equations give coefficients that do not depend on the signal.",
            [False],
            "An adaptive filter changes its coefficients as it runs, as in lesson 04. These four "
            "are fixed. The authors may have meant only that their settings can be chosen.",
        ),
    ]


def _table_claims() -> list[Claim]:
    ratio, count = table_ii("ratio"), table_ii("records").loc["none"]
    before, absolute = ratio.loc["none"], table_ii("absolute_ratio").loc["none"]
    swept = pd.DataFrame({db: sweep.stored("ratio", db).mean(axis=1) for db in PRINTED})
    lengths = swept.xs("none").droplevel(["order", "ripple"])
    near = (lengths["mitdb"] - PRINTED.loc["none", "mitdb"]).abs() < 0.1
    iir = swept["mitdb"].drop(["none", GOLAY])
    return [
        Claim(
            "128 signals were tested.",
            f"Table I lists {count.sum():.0f} ({' + '.join(f'{n:.0f}' for n in count)}).",
            [count.sum() == 128],
            "We use the listed ones, which leave out MITDB record 212.",
        ),
        Claim(
            "MITDB's SNR before filtering is 17.79.",
            f"Mean ÷ standard deviation of the raw counts: {before['mitdb']:.2f} for the first 10 s, "
            f"and {lengths['mitdb'].min():.1f} to {lengths['mitdb'].max():.1f} for other lengths.",
            [Sweep("length", near.to_dict(), "s", "A match within 0.1")],
            "The paper defines no SNR and gives no length. We infer that the figure measures the "
            "converter's offset, and not noise.",
        ),
        Claim(
            "CUDB's is 0.199 and VFDB's is 0.174.",
            f"{before['cudb']:.2f} and {before['vfdb']:.2f}; with absolute means, "
            f"{absolute['cudb']:.2f} and {absolute['vfdb']:.2f}.",
            [],
            "They are near zero as printed, and these databases have no offset. But they do not "
            "match, and that counts against our guess at the formula, not against the paper.",
        ),
        Claim(
            "Savitzky-Golay raises MITDB to 21.23.",
            f"{ratio.loc[GOLAY, 'mitdb']:.2f} by that ratio; our Butterworth gives "
            f"{ratio.loc['Butterworth', 'mitdb']:.2f}.",
            [],
            "With the stated frame and degree it hardly changes an ECG's standard deviation, so our "
            "guess does not explain this figure either. The paper would have to define its SNR.",
        ),
        Claim(
            "The IIR filters give MITDB 18.58, 17.80 and 18.22.",
            f"Anything from {iir.min():.1f} to {iir.max():.1f}, over our sweep.",
            [],
            "The paper gives no order, cut-off or ripple, so a match would prove nothing.",
        ),
    ]


def _ranking_claims() -> list[Claim]:
    leads, losses = {}, {}
    for snr in sweep.INPUT_SNRS:
        scores = tuning.winners("snr", snr).droplevel("setting")
        rival = scores.drop(GOLAY).mean(axis=1).idxmax()
        leads[snr] = paired(scores.loc[GOLAY], scores.loc[rival])
        lost = -tuning.contest(snr)["R height (%)"]
        losses[snr] = lost[GOLAY], lost.drop(GOLAY).min()
    truer = {snr: golay < iir - HEIGHT_TIE for snr, (golay, iir) in losses.items()}
    heavy = min(sweep.INPUT_SNRS)
    shift = table_ii("r_shift_ms")["mitdb"].abs().max()
    return [
        Claim(
            "Savitzky-Golay removes noise best.",
            f"On MITDB with white noise at {INPUT_SNR} dB, its lead in true SNR over the best IIR "
            f"filter is {leads[INPUT_SNR]}. At no noise level do the two differ by more than "
            f"{max(abs(lead.mean) for lead in leads.values()):.2f} dB.",
            [Sweep("input SNR", {snr: lead.ahead for snr, lead in leads.items()}, "dB")],
            "With no delay, and every setting tuned on both sides, the families tie. The paper's "
            "frame and degree beat only an IIR filter whose cut-off is badly chosen.",
        ),
        Claim(
            "Savitzky-Golay keeps the R wave's height and position best.",
            "Tuned for noise at {} dB, it lowers the R wave by {:.0f} %, and the best IIR filter by "
            "{:.0f} %. ".format(INPUT_SNR, *losses[INPUT_SNR])
            + "At {} dB the figures are {:.0f} % and {:.0f} %. ".format(heavy, *losses[heavy])
            + f"With no delay, the lesson's five filters keep the position within {shift:.1f} ms.",
            [Sweep("input SNR", truer, "dB", "The claim about height")],
            "We infer that the paper's frame was centred and its IIR filters causal. Run causally, "
            f"Savitzky-Golay is {1000 * filters.savitzky_golay(360).delay():.1f} ms late itself.",
        ),
    ]


def _polynomial_claim() -> Claim:
    strip, seeds = synthesis.ecg(360).signal, range(10)
    wanders = [noise.wander(strip, seed=seed) for seed in seeds]
    left = {
        degree: np.median(
            [filters.remove_polynomial(w, degree).values.std() / w.values.std() for w in wanders]
        )
        for degree in range(2, 21, 2)
    }
    return Claim(
        "A low-order polynomial removes the wander.",
        f"In 10 s of our wander (0.05 to 0.6 Hz), degree 6 typically leaves {100 * left[6]:.0f} % of "
        f"its size, and degree 12 leaves {100 * left[12]:.0f} %.",
        [
            Sweep(
                "degree", {n: share < 0.5 for n, share in left.items()}, part="“At least half goes”"
            )
        ],
        "The paper gives no degree or length. A longer strip needs a higher degree.",
    )
