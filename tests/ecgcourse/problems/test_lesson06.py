"""Lesson 06's problems, by running libraries where the answers use arithmetic."""

import numpy as np
import pywt
import scipy

from ecglab import wavelets
from tests.ecgcourse.problems import assert_answer


def listed(values):
    return ", ".join(f"{value:zg}" for value in np.round(values, 6))


def test_1_haar_by_hand():
    a, coarse, fine = pywt.wavedec([9, 7, 2, 6], "haar", level=2)
    assert_answer("06", 1, f"= {a[0]:g}$", f"= {coarse[0]:g}$", *(f"= {d:.2f}$" for d in fine))
    assert_answer("06", 1, f"8 = {a @ a + coarse @ coarse + fine @ fine:g}$")
    kept = [pywt.threshold(d, 2, "hard") for d in (coarse, fine)]
    assert_answer("06", 1, listed(pywt.waverec([a, *kept], "haar")))


def test_2_hum_in_the_details():
    hum = 0.2 * np.sin(2 * np.pi * 50 * np.arange(4096) / 500)
    details = pywt.wavedec(hum, "db38", "periodization", level=5)[:0:-1]
    level = 1 + np.argmax([d @ d for d in details])
    d = details[level - 1]
    sigma = 0.027 / scipy.stats.halfnorm.median()
    factor = wavelets.threshold(d, "sqtwolog")
    assert_answer("06", 2, f"Level {level}", f"= {len(d)}$", f"{sigma:.3f} mV", f"{factor:.2f}")
    assert_answer("06", 2, f"{sigma * factor:.2f} mV", f"RMS is {d.std():.2f} mV")
    assert pywt.threshold(d, sigma * factor, "soft").std() > d.std() / 2


def test_3_sure_by_hand():
    d = np.array([0.2, -0.5, 1, -3, 6])
    for limit in (0.2, 0.5, 1, 3):
        # Stein's general form needs only the output and its slope.
        output, nearer = (pywt.threshold(x, limit, "soft") for x in (d, d - 1e-6 * np.sign(d)))
        slopes = np.abs(output - nearer) / 1e-6
        assert_answer("06", 3, f"= {np.sum((output - d) ** 2 + 2 * slopes - 1):.2f}$")
    best = wavelets.threshold(d, "rigrsure")
    assert_answer("06", 3, f"chooses {best:g}", listed(pywt.threshold(d, best, "soft")))


def test_4_a_paired_lead():
    a, b = np.array([12.4, 20.6, 16.3, 24.7]), np.array([12.0, 20.0, 16.0, 24.0])
    t, error = scipy.stats.ttest_rel(a, b).statistic, scipy.stats.sem(a - b)
    assert_answer("06", 4, f"mean of {t * error:.1f} dB", f"{2 * error:.2f} dB")
    assert_answer("06", 4, f"{error:.2f} dB", f"{t:.1f} standard errors")
