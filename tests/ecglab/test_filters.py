import numpy as np
import pytest
import scipy.signal as ss
from hypothesis import given
from hypothesis import strategies as st

from ecglab import Signal, filters

DESIGNS = [
    filters.first_difference(360),
    filters.central_difference(360),
    filters.dc_blocker(360),
    filters.iir_notch(360, 60),
    filters.fir_bandstop(360, (58, 62), 100),
    filters.fir_lowpass(360, 40, 51, "hann"),
    filters.savitzky_golay(360),
    filters.butterworth(360, (0.5, 40), 6, "bandpass"),
    filters.chebyshev1(360, 40, 5),
    filters.chebyshev2(360, 40),
    filters.elliptic(360, 0.5, 3, "highpass"),
    filters.dc_blocker(360).then(filters.fir_lowpass(360, 40, 20)),
]
MODES = ["causal", "aligned", "zero-phase"]
X = np.random.default_rng(0).normal(size=2000) + 3


def test_differences_and_blocker_match_their_closed_forms():
    hz = np.linspace(0, 180, 50)
    omega = 2 * np.pi * hz / 360
    assert np.allclose(filters.first_difference(360).gain(hz), 720 * np.sin(omega / 2))
    assert np.allclose(filters.central_difference(360).gain(hz), 360 * np.sin(omega))
    blocker = filters.dc_blocker(360, 0.995)
    assert blocker.gain([0.05, 0.5, 1]) == pytest.approx([0.1719, 0.8693, 0.9636], abs=5e-5)
    assert np.allclose(blocker.apply(Signal(X, 360)), ss.lfilter([1, -1], [1, -0.995], X))
    assert (blocker.poles.tolist(), blocker.zeros.tolist()) == ([0.995], [1])
    assert (blocker.order, blocker.multiplications) == (1, 1)


@pytest.mark.parametrize("window", filters.WINDOWS)
def test_windowed_designs_equal_scipys_unscaled(window):
    name = {"triangular": "bartlett", "kaiser": ("kaiser", 5), "sine": "boxcar"}.get(window, window)
    weights = np.sin(np.pi * np.arange(101) / 100) if window == "sine" else 1
    for ours, cutoff, kind in [
        (filters.fir_bandstop, (40, 60), "bandstop"),
        (filters.fir_lowpass, 100, "lowpass"),
        (filters.fir_highpass, 0.5, "highpass"),
    ]:
        taps = ss.firwin(101, cutoff, window=name, pass_zero=kind, scale=False, fs=900)
        assert np.allclose(ours(900, cutoff, 100, window).taps, taps * weights)


@given(st.floats(5, 170), st.floats(0, 0.999))
def test_a_notch_removes_its_frequency_and_keeps_dc(frequency, radius):
    notch = filters.iir_notch(360, frequency, radius)
    assert notch.gain([0, frequency]) == pytest.approx([1, 0], abs=1e-6)


@pytest.mark.parametrize("design", DESIGNS, ids=repr)
def test_a_sine_comes_out_as_the_response_predicts(design):
    phasor = np.exp(2j * np.pi * 17 * np.arange(36_000) / 360)
    sine, middle = Signal(phasor.real, 360), slice(17_000, 19_000)
    h = design.response(17)
    assert np.allclose(design.apply(sine).values[middle], (h * phasor).real[middle], atol=1e-4)
    both_ways = design.apply(sine, "zero-phase").values[middle]
    assert np.allclose(both_ways, abs(h) ** 2 * phasor.real[middle], atol=1e-4)
    slope = np.angle(design.response(17.001) / design.response(16.999)) / (2 * np.pi * 0.002)
    assert design.delay(17) == pytest.approx(-slope, rel=1e-4)


def test_modes_equal_scipy():
    signal, fir, iir = Signal(X, 360), DESIGNS[4], DESIGNS[7]
    sos = ss.butter(6, (0.5, 40), "bandpass", fs=360, output="sos")
    assert np.allclose(iir.apply(signal), ss.sosfilt(sos, X))
    assert np.allclose(iir.apply(signal, "zero-phase"), ss.sosfiltfilt(sos, X))
    assert np.allclose(fir.apply(signal, "zero-phase"), ss.filtfilt(fir.taps, 1, X))
    smoothed = ss.savgol_filter(X, 21, 7, mode="nearest")
    assert np.allclose(filters.savitzky_golay(360).apply(signal, "aligned"), smoothed)


@given(st.integers(6, 50), st.integers(0, 11))
def test_savitzky_golay_keeps_a_polynomial_of_its_degree(half, degree):
    x = np.linspace(-1, 2, 300) ** degree
    y = filters.savitzky_golay(360, 2 * half + 1, degree).apply(Signal(x, 360), "aligned")
    assert np.allclose(y.values[half:-half], x[half:-half])


@pytest.mark.parametrize("family", ["butterworth", "chebyshev1", "chebyshev2", "elliptic"])
def test_narrow_designs_of_high_order_are_stable(family):
    design = getattr(filters, family)(1000, (0.5, 2), 12, "bandpass")
    assert design.stable
    assert design.order == 24
    assert np.abs(design.apply(Signal(np.tile(X, 30), 1000)).values).max() < 10


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("design", DESIGNS, ids=repr)
def test_gaps_stay_gaps_and_do_not_spread(design, mode, gappy):
    assert np.array_equal(design.apply(gappy, mode).gaps, gappy.gaps)
    assert design.apply(gappy * np.nan, mode).gaps.all()


@given(st.sampled_from(DESIGNS), st.sampled_from(MODES), st.floats(-5, 5))
def test_every_filter_is_linear(design, mode, k):
    a, b = Signal(X, 360), Signal(X[::-1] ** 2, 360)
    apart = design.apply(a, mode) * k + design.apply(b, mode)
    assert np.allclose(design.apply(a * k + b, mode), apart, atol=1e-6)


def test_small_integers_do_not_wrap():
    output = filters.first_difference(1).apply(Signal(np.int16([30000, -30000]), 1))
    assert output.values.tolist() == [30000, -60000]


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        (lambda: filters.iir_notch(100, 60), "60 Hz notch needs a sampling rate above 120 Hz"),
        (lambda: filters.butterworth(360, 180), "above 360 Hz"),
        (lambda: filters.butterworth(360, (1, 40)), "one cut-off"),
        (lambda: filters.butterworth(360, 40, kind="bandpass"), "two frequencies"),
        (lambda: filters.butterworth(360, 40, 2.5), "whole number"),
        (lambda: filters.fir_bandstop(360, (62, 58), 100), "low edge"),
        (lambda: filters.fir_bandstop(360, (58, 62), 101), "even order"),
        (lambda: filters.fir_bandstop(360, (58, 62), 100, "bay"), "no 'bay' window"),
        (lambda: filters.dc_blocker(360, 1), "not stable"),
        (lambda: filters.savitzky_golay(360, 20), "odd"),
        (lambda: filters.savitzky_golay(360, 7, 7), "more than 7"),
        (lambda: DESIGNS[2].apply(Signal(X, 250)), "designed for 360 Hz.*250 Hz"),
        (lambda: DESIGNS[2].apply(X), "Signal"),
        (lambda: DESIGNS[2].apply(Signal(X, 360), "backwards"), "'backwards'"),
        (lambda: DESIGNS[2].gain(200), "200 Hz"),
        (lambda: DESIGNS[4].apply(Signal(X[:50], 360), "aligned"), "more than 100 samples"),
        (lambda: DESIGNS[7].apply(Signal(X[:20], 360), "zero-phase"), "has 20"),
        (lambda: filters.Filter(1, sections=[1, 0, 0, 1, -2, 0]).apply(Signal(X, 1)), "radius 2"),
    ],
)
def test_a_mistake_gets_a_plain_error(mistake, cause):
    with pytest.raises(ValueError, match=cause):
        mistake()
