import numpy as np
import pytest
import pywt
import scipy.signal
from hypothesis import given
from hypothesis import strategies as st

from ecgcourse.papers import thakur_rathore
from ecglab import Signal, adaptive, filters, metrics, noise, wavelets


def test_lms_on_a_sine_is_the_notch_that_theory_predicts(ecg):
    """With N taps over whole cycles of a unit sine, the loop has gain μN/2·(z·cos θ − 1)/(z² − 2z·cos θ + 1)."""
    reference = ecg.with_values(np.sin(2 * np.pi * 60 * ecg.times))
    k, c = 0.01 * 6 / 2, 0.5
    expected = scipy.signal.lfilter([1, -2 * c, 1], [1, (k - 2) * c, 1 - k], ecg.values)
    assert np.allclose(adaptive.lms(ecg, reference, 0.01, 6).output, expected)


def test_the_step_follows_its_rule_and_its_limit_is_real(ecg):
    noisy, reference = ecg + noise.mains(ecg, 60), noise.mains(ecg, 60, rms=1, seed=1)
    output, steps = adaptive.lms(noisy, reference, 0.02, 6, alpha=0.97, gamma=0.01)
    assert steps[0] == 0.02
    assert np.allclose(steps[1:], np.minimum(0.02, 0.97 * steps + 0.01 * output.values**2)[:-1])
    limit = adaptive.step_limit(reference, 6)
    assert not adaptive.lms(noisy, reference, 0.95 * limit, 6).output.gaps.any()
    with pytest.raises(ValueError, match="diverged"):
        adaptive.lms(noisy, reference, 1.05 * limit, 6)


def test_every_other_method_keeps_gaps_as_they_are(gappy):
    noisy = noise.add(gappy, noise.white(gappy), 10)
    for output in (
        adaptive.lms(noisy, noise.mains(gappy), 0.01).output,
        wavelets.denoise(noisy),
        filters.remove_polynomial(noisy),
    ):
        assert np.array_equal(output.gaps, gappy.gaps)


def test_a_polynomial_is_removed_exactly_across_a_gap(gappy):
    curve = gappy * 0 + (gappy.times - 3) ** 5
    assert np.nanmax(np.abs(filters.remove_polynomial(curve, 5).values)) < 1e-8


@given(st.sampled_from(thakur_rathore.WAVELETS), st.integers(700, 900), st.integers(1, 4))
def test_any_length_comes_back_and_an_offset_passes(wavelet, length, level):
    x = Signal(np.random.default_rng(length).normal(size=length), 360)
    output = wavelets.denoise(x, wavelet, level, "sqtwolog")
    assert len(output) == length
    assert output.values.std() < 1
    assert np.allclose(
        wavelets.denoise(200 * x + 1024, wavelet, level, "sqtwolog"), 200 * output + 1024
    )


@given(st.integers(0, 999), st.floats(0, 6))
def test_the_rules_match_their_definitions(seed, strength):
    x = np.random.default_rng(seed).normal(size=128) + strength * (np.arange(128) < 12)
    risks = [
        128 - 2 * np.sum(np.abs(x) <= t) + np.sum(np.minimum(np.abs(x), t) ** 2) for t in np.abs(x)
    ]
    sure, universal = np.abs(x)[np.argmin(risks)], np.sqrt(2 * np.log(128))
    quiet = (x @ x - 128) / 128 < 7**1.5 / np.sqrt(128)
    expected = [sure, universal, universal if quiet else min(sure, universal), 0.3936 + 0.1829 * 7]
    assert [wavelets.threshold(x, rule) for rule in wavelets.RULES] == pytest.approx(expected)
    assert wavelets.threshold(x[:32], "minimaxi") == 0


@pytest.mark.parametrize("shrink", ["soft", "hard"])
def test_shrinking_equals_pywavelets(ecg, shrink):
    noisy = noise.add(ecg, noise.white(ecg), 6)
    a, *details = pywt.wavedec(noisy.values.copy(), "db6", level=3)
    limits = [np.median(np.abs(d)) / 0.6745 * np.sqrt(2 * np.log(len(d))) for d in details]
    shrunk = [pywt.threshold(d, limit, shrink) for d, limit in zip(details, limits, strict=True)]
    assert np.allclose(
        wavelets.denoise(noisy, "db6", 3, "sqtwolog", shrink, "each"),
        pywt.waverec([a, *shrunk], "db6"),
    )


def test_a_long_gap_does_not_lower_the_noise_estimate(ecg):
    noisy = noise.add(ecg, noise.white(ecg), 6) + np.where(ecg.times < 6, np.nan, 0)
    assert metrics.snr(ecg, wavelets.denoise(noisy)) > metrics.snr(ecg, noisy) + 5


def test_a_level_too_deep_is_a_plain_error(ecg):
    with pytest.raises(ValueError, match="Level 7 is too deep: 3600 samples allow sym20 only 6"):
        wavelets.denoise(ecg, "sym20", 7)
