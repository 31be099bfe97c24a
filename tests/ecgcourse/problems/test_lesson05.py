"""Lesson 05's problems, by SciPy's designs and by running filters where the answers use formulas."""

import numpy as np
import scipy

from tests.ecgcourse.problems import assert_answer


def cutoff(b, a, fs):
    def excess(hz):
        return abs(scipy.signal.freqz(b, a, [hz], fs=fs)[1][0]) - 0.5**0.5

    return scipy.optimize.brentq(excess, 1, fs / 2 - 1)


def test_1_a_butterworth_at_a_quarter_of_the_rate():
    def landed(hz):
        analogue = scipy.signal.butter(2, 2 * np.pi * hz, analog=True)
        return cutoff(*scipy.signal.bilinear(*analogue, fs=400), 400)

    b, a = scipy.signal.butter(2, 100, fs=400)
    warped = scipy.optimize.brentq(lambda hz: landed(hz) - 100, 100, 200)
    assert_answer("05", 1, f"{warped:.1f} Hz", f"{2 * np.pi * warped:.0f}$ rad/s")
    assert_answer("05", 1, f"b_2 = {b[2]:.3f}", f"b_1 = {b[1]:.3f}", f"a_1 = {a[1]:z.0f}")
    assert_answer("05", 1, f"D = {a[2]:.3f}", f"{1 / b[0]:.3f}", f"{np.roots(a).imag.max():.2f}j")
    assert_answer("05", 1, f"{landed(100):.1f} Hz", f"{np.pi * landed(100) / 400:.3f} radians")


def test_2_the_lowest_orders():
    half_power = 10 * np.log10(2)
    analogue = scipy.signal.buttord(40, 100, half_power, 40, analog=True)[0]
    digital = scipy.signal.buttord(40, 100, half_power, 40, fs=250)[0]
    assert_answer(
        "05", 2, f"whole number, so we need order {analogue}", f"and we need order {digital}"
    )
    first = abs(scipy.signal.freqz(*scipy.signal.butter(1, 40, fs=250), [100], fs=250)[1][0])
    u = np.sqrt(first**-2 - 1)
    assert_answer("05", 2, f"{u:.2f}", *(f"{np.log(9999) / np.log(v**2):.2f}" for v in (u, 2.5)))
    x = np.sin(2 * np.pi * 40 * np.arange(1000) / 250)
    y = scipy.signal.filtfilt(*scipy.signal.butter(digital, 40, fs=250), x)
    gain = y[250:750].std() / x.std()
    assert_answer("05", 2, f"gain is {gain:.1f}", f"{20 * np.log10(gain):.0f} dB")


def test_3_a_parabola_through_five_samples():
    taps, peak = scipy.signal.savgol_coeffs(5, 2), [0, 3, 4, 3, 0]
    fitted = np.polyfit(range(-2, 3), peak, 2)[-1]
    assert_answer("05", 3, ", ".join(f"{35 * tap:.0f}" for tap in taps))
    assert_answer("05", 3, f"/35 = {fitted:.0f}", f"mean is {np.mean(peak):.0f}")


def test_4_a_score_that_rewards_damage():
    x = -0.3 + 0.25 * scipy.stats.zscore(np.random.default_rng(0).normal(size=100))
    halved = (x + x.mean()) / 2
    ratios = (v.mean() / v.std() for v in (x, 200 * x + 1024, 200 * halved + 1024))
    assert_answer("05", 4, *(f"{ratio:.1f}" for ratio in ratios))
    assert_answer("05", 4, f"{10 * np.log10(x.var() / (halved - x).var()):.1f} dB")
