"""The primer's worked answers and explanations, recomputed by running signals through filters."""

import numpy as np
import pytest
import scipy.signal

import ecglab
from ecgcourse import explorers
from ecglab import filters, synthesis
from tests.ecgcourse.problems import answers, assert_answer


def measured(b, a, f, fs):
    """The gain, and the delay in s, fitted to a cosine that has really been filtered."""
    angle = 2 * np.pi * f / fs * np.arange(2000)
    y = scipy.signal.lfilter(b, a, np.cos(angle))[1000:]
    waves = np.column_stack([np.cos(angle), np.sin(angle)])[1000:]
    (cosine, sine), *_ = np.linalg.lstsq(waves, y, rcond=1e-6)
    return np.hypot(cosine, sine), np.arctan2(sine, cosine) / (2 * np.pi * f) if f else 0


def listed(values, form):
    return ", ".join(format(value, form) for value in values)


def test_every_problem_is_tested():
    assert list(answers("A")) == [1, 2, 3, 4]


def test_problem_1():
    y = scipy.signal.lfilter([1, 2, 1], 4.0, [4, 8, 0, -4, 0, 0])
    assert_answer("A", 1, listed(y, "g"), f"sums are {y.sum():g}")


def test_problem_2():
    gain, delay = measured([1, 2, 1], 4, 50, 300)
    removed = min(range(151), key=lambda f: measured([1, 2, 1], 4, f, 300)[0])
    results = f"= {gain:.2f}", f"{0.2 * gain:.2f} mV", f"{1000 * delay:.2f} ms", f"{removed} Hz"
    assert_answer("A", 2, *results)


def test_problem_3():
    h = scipy.signal.lfilter([0.2], [1, -0.8], scipy.signal.unit_impulse(50))
    low, middle, high = (measured([0.2], [1, -0.8], f, 360)[0] for f in (0, 90, 180))
    gains = f"{low:.3f}, {middle:.3f} and {high:.3f}"
    first = f"n = {np.argmax(h < 0.01 * h[0])}"
    assert_answer("A", 3, listed(h[:3], ".3g"), gains, f"{0.2 / middle:.3f}", first)


def test_problem_4():
    angles = 2 * np.pi * 50 / 400 * np.arange(3)
    taps = np.linalg.solve([np.cos(angles), np.sin(angles), np.ones(3)], [0, 0, 1])
    unscaled = listed(taps / taps[0], ".4g"), f"{1 / taps[0]:.3f}"
    gain = f"{measured(taps, 1, 200, 400)[0]:.2f}"
    assert_answer("A", 4, listed(taps, ".3f"), *unscaled, gain)
    assert filters.iir_notch(400, 50).gain(200) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("taps", explorers.Convolution.controls[1].options)
def test_the_convolutions_sum_is_the_output_of_its_line_of_code(taps):
    explorer = explorers.Convolution()
    for n in (0, 25, 50):
        explorer.set(n=n, taps=taps)
        y = eval(explorer.outcome.code, {"filters": filters, "np": np, "ecg": explorer.ecg})
        shown = float(explorer.outcome.score.replace("−", "-").split()[-2])
        assert shown == pytest.approx(y.values[explorer.first + n], abs=0.0051)


def test_the_answers_about_the_convolution():
    explorer = explorers.Convolution()
    x = explorer.ecg.values[explorer.first :][:51]
    assert (x.argmax(), x.max()) == (25, pytest.approx(1.455))
    assert explorer.first == 47
    assert list(scipy.signal.argrelmin(x[:16])[0][-2:]) == [8, 14]
    explorer.set(n=50, taps="7-point average")
    y = explorer.output.get_ydata()
    assert (y.argmax(), round(y.max(), 2)) == (28, 0.99)
    explorer.set(taps="1, −1")
    y = explorer.output.get_ydata()
    assert (y[21:26] > 0).all() and (y[26:31] < 0).all()


@pytest.mark.parametrize(
    ("kind", "radius", "angle", "gain"),
    [
        ("3-point average", 0.8, 120, "0.00"),
        ("3-point average", 0.8, 180, "0.33"),
        ("feedback", 0.5, 30, "0.81"),
        ("feedback", 0.95, 30, "0.10"),
        ("notch", 0.5, 54, "0.20"),
        ("notch", 0.95, 54, "0.90"),
        ("notch", 0.5, 180, "1.29"),
        ("notch", 0.95, 180, "1.00"),
    ],
)
def test_the_distances_give_the_gain_that_a_cosine_meets(kind, radius, angle, gain):
    explorer = explorers.UnitCircle()
    explorer.set(kind=kind, radius=radius, angle=angle)
    cosine = ecglab.Signal(np.cos(np.radians(angle) * np.arange(720)), 360)
    y = eval(explorer.outcome.code, {"filters": filters, "np": np, "ecg": cosine})
    assert f"{y.values[360:].std() / cosine.values[360:].std():.2f}" == gain
    assert explorer.outcome.score.endswith(f"= {gain}.")


def test_the_wiggles_before_the_beat_are_near_60_hz():
    wiggles = ecglab.example().crop(29, 31).crop(0.13, 0.18).values
    assert len(wiggles) == 18
    assert np.abs(np.fft.rfft(wiggles - wiggles.mean(), 360)).argmax() == pytest.approx(60, abs=6)


def test_a_long_average_lowers_real_beats_too_and_narrow_ones_most():
    def kept(beat):
        smooth = np.convolve(beat.values, np.ones(15) / 15, "valid")
        return (smooth.max() - smooth[0]) / (beat.values.max() - smooth[0])

    record = ecglab.example()
    narrow, ventricular = record.crop(26.45, 26.7), record.crop(193.5, 193.75)
    assert kept(synthesis.ecg(360).signal.crop(1.15, 1.4)) < 0.7
    assert kept(narrow) < 0.7 and kept(ventricular) > 0.8
