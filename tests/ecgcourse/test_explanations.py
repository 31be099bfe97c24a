"""The experiments that would refute the lessons' explanations, and their "cannot"s and "best"s."""

import numpy as np
import pytest
import scipy

import ecglab
from ecgcourse.papers import nigam, ojo_mbachu
from ecgcourse.papers import thakur_rathore as thakur
from ecgcourse.papers import walke_deshpande as walke
from ecglab import adaptive, datasets, distortion, filters, metrics, noise, synthesis, wavelets


@pytest.fixture(scope="module")
def real():
    return ecglab.example().crop(177, 187)


def test_00_07_the_named_beats_are_what_the_cardiologists_marked(physionet):
    start = 422_820
    record = datasets.load("mitdb", 208).values
    assert np.allclose(record[start : start + 108_000], ecglab.example().values)
    marks = datasets.annotations("mitdb", 208)
    seconds = (marks["sample"] - start) / 360
    named = {185 + 8.6: "V", 185 + 2.6: "F", 185 + 4.8: "F", 185 + 6.4: "F"}
    named |= {177 + 1.1: "V", 177 + 2.5: "V", 177 + 4.3: "F"}
    for time, symbol in named.items():
        assert list(marks["symbol"][(seconds - time).abs() < 0.1]) == [symbol]


def test_01_no_pole_both_removes_wander_and_passes_the_pulse_test():
    designs = [filters.dc_blocker(360, 1 - gap) for gap in np.geomspace(1e-4, 0.9, 25)]
    passing = [d for d in designs if distortion.pulse_test(d, settle=0).passed]
    assert passing and min(d.gain(0.2) for d in passing) > 0.9


def test_01_07_the_st_shift_comes_from_the_phase_and_not_the_gain():
    ecg, waves = synthesis.ecg(360, 30)
    design = filters.dc_blocker(360, 0.98)
    gain = design.gain(np.fft.rfftfreq(len(ecg), 1 / 360))
    same_gain = ecg.with_values(np.fft.irfft(np.fft.rfft(ecg.values) * gain))
    causal, unshifted = (
        np.median(distortion.st_levels(s, waves)) for s in (design.apply(ecg), same_gain)
    )
    assert abs(unshifted) < abs(causal) / 5


def test_02_an_fir_transient_cannot_outlast_the_order(real):
    design = filters.fir_bandstop(360, nigam.BAND, 200)
    late_start = design.apply(real.crop(2)).values
    difference = np.abs(late_start - design.apply(real).crop(2).values)
    assert difference[:200].max() > 0.1 and difference[200:].max() < 1e-12


def test_02_delay_and_not_width_puts_beats_in_the_removed_trace(real):
    def removed(design, mode):
        return (real - design.apply(real, mode)).crop(1, 9).values.std() / real.values.std()

    fir = filters.fir_bandstop(360, nigam.BAND, 100)
    wider_notch = filters.iir_notch(360, 60, 0.9)
    assert removed(fir, "causal") > 1
    assert removed(fir, "aligned") < 0.1 and removed(wider_notch, "causal") < 0.1


@pytest.mark.parametrize("radius", [0.9, 0.98, 0.995])
def test_02_a_notch_rings_as_the_lesson_says(radius):
    ringing = filters.iir_notch(360, 60, radius).apply(ecglab.Signal(np.eye(400)[0], 360)).values
    n = np.arange(3, 120, 3)  # the crests of 60 Hz
    assert np.allclose(np.abs(ringing[n]), 2 * (1 - radius) * radius**n, rtol=0.15)


def test_03_gibbs_overshoot_survives_a_higher_order():
    for order in (100, 400, 1600):
        peak = filters.fir_lowpass(1000, 200, order).gain(np.arange(180, 200, 0.02)).max()
        assert peak == pytest.approx(1.0895, abs=0.005)


def test_03_the_band_stop_misses_the_table_because_two_ripples_add():
    low, high = (filters.fir_lowpass(900, hz, 126, "sine") for hz in (40, 60))
    hz = np.linspace(47.5, 52.5)
    apart = low.gain(hz).max(), np.abs(high.gain(hz) - 1).max()
    together = filters.fir_bandstop(900, (40, 60), 126, "sine").gain(hz).max()
    assert 20 * np.log10(max(apart)) == pytest.approx(-34, abs=1)
    assert together == pytest.approx(sum(apart), rel=0.1)


@pytest.mark.parametrize("step", [0.003, 0.03])
def test_04_lms_with_a_steady_reference_is_a_fixed_notch(step):
    ecg = synthesis.ecg(500).signal
    noisy, _ = ojo_mbachu.hum_and_reference(ecg, drift=1)
    output = adaptive.lms(noisy, noise.mains(ecg, 50, rms=0.5**0.5), step, taps=10).output
    c, k = np.cos(2 * np.pi * 50 / 500), step * 10 / 2
    notch = scipy.signal.lfilter([1, -2 * c, 1], [1, (k - 2) * c, 1 - k], noisy.values)
    assert np.allclose(output.values[2500:], notch[2500:], atol=1e-6)


def test_05_with_the_delay_out_neither_mode_nor_family_matters_much(real):
    noisy = noise.add(real, noise.white(real), 10)
    causal, *on_time = (
        [metrics.snr(real, d.apply(noisy, mode)) for d in walke.smoothers(360).values()]
        for mode in ("causal", "aligned", "zero-phase")
    )
    assert np.argmin(causal) == 4 and max(causal) < 10 and np.ptp(on_time) < 2
    swept = walke.by_cutoff().drop(columns="Savitzky-Golay")
    assert np.ptp(swept.max()) < 0.3 and (swept.max() - swept.min()).min() > 3
    assert swept.idxmax().between(swept.index[1], swept.index[-2]).all()


@pytest.mark.parametrize("seed", range(4))
def test_06_the_wavelet_gains_between_the_beats_and_not_at_the_peaks(real, seed):
    noisy = noise.add(real, noise.white(real, seed=seed), 12)
    r_times = ecglab.beats.find_beats(real) / 360
    near = np.abs(real.times[:, None] - r_times).min(axis=1) <= 0.04
    outputs = wavelets.denoise(noisy), filters.butterworth(360, 40).apply(noisy, "zero-phase")
    wavelet, lowpass = ((output - real).values for output in outputs)
    assert wavelet[~near].std() < lowpass[~near].std()
    assert wavelet[near].std() > lowpass[near].std()


def test_06_no_threshold_removes_wander(real):
    coarse, *details = wavelets.decompose(thakur.make_noise(real, "wander"), "sym4", 8)
    assert sum(d @ d for d in details) < 0.02 * coarse @ coarse


def test_06_faint_noise_is_beaten_by_the_records_own():
    """With a noise-free truth, the wavelet gains even on noise that is too faint for MITDB."""
    assert thakur.tuned().loc[0.005, "wavelet"] < thakur.tuned().loc[0.005, "do nothing"]
    truth = synthesis.ecg(360).signal
    noisy = truth + thakur.make_noise(truth, "high-frequency", 0.005)
    assert metrics.snr(truth, wavelets.denoise(noisy)) > metrics.snr(truth, noisy) + 1


@pytest.mark.parametrize("kind", thakur.NOISES[:2])
def test_06_on_faint_noise_the_wavelet_does_beat_a_poorly_set_fir(kind):
    means = thakur.scores(0.005, kind).mean(axis=1)
    assert means["blackman"].min() < means["sym4"].max() < means["blackman"].max()
