"""Lesson 01's verdicts, held to the numbers, and the experiments that could refute its reasons."""

import nbformat
import numpy as np
import pandas as pd
import pytest
import scipy

import ecglab
from ecgcourse import explorers, folders
from ecgcourse.papers import ahmad
from ecglab import datasets, distortion, filters, metrics, noise, synthesis
from tests.ecgcourse.problems import stands_in

FIRST, CENTRAL = filters.first_difference(360), filters.central_difference(360)
BLOCKER = filters.dc_blocker(360, 0.995)
HEARTS = {
    "slow": synthesis.ecg(360, heart_rate=45, seed=1).signal,
    "fast": synthesis.ecg(360, heart_rate=140, seed=2).signal,
    "tall T": synthesis.ecg(360, rhythm="tall T").signal,
    "500 Hz": synthesis.ecg(500).signal,
    "real": ecglab.example().crop(180, 187),
    "real, one sample later": ecglab.example().crop(180 + 1 / 360, 187),
}


@pytest.fixture(scope="module")
def prose():
    cells = nbformat.read(folders.NOTEBOOKS / "01_baseline_wander.ipynb", as_version=4).cells
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def gain(hz, pole=0.995):
    return abs(scipy.signal.freqz([1, -1], [1, -pole], [hz], fs=360)[1][0])


def harmed(pole, mode="causal"):
    return int((ahmad.st_shifts(pole, mode)["shift"].abs() > 0.1).sum())


def test_each_claim_in_the_lesson_has_the_measured_verdict_and_numbers(prose):
    hiss = np.random.default_rng(0).normal(size=100_000)
    ratio = np.diff(hiss).std() / np.gradient(hiss).std()
    worst = ahmad.st_shifts()["shift"].abs().max()
    figures = [
        [f"{ratio:.1f} times"],
        [f"{gain(1):.2f} at 1 Hz"],
        [f"{100 * gain(0.2):.0f} % of a 0.2 Hz", f"leaves {100 * gain(0.05):.0f} %"],
        [f"{harmed(0.995)} of 48", f"{worst:.2f} mV in the worst"],
    ]
    words = {"reproduced": "Yes.", "not reproduced": "No.", "depends on set-up": "For most hearts"}
    rows = [line for line in prose.splitlines() if line.startswith("|") and "| **" in line]
    for row, claim, numbers in zip(rows, ahmad.claims()[-4:], figures, strict=True):
        assert f"| **{words[claim.verdict]}" in row
        assert all(stands_in(row, number) for number in numbers), row


def test_the_counts_of_harmed_records_stand_in_the_prose(prose):
    both_ways = ahmad.st_shifts(0.995, "zero-phase")["shift"].abs().max()
    for words in (
        f"in {harmed(0.995)} of the 48 records",
        f"only {100 * gain(0.2, 0.98):.0f} % of the wander",
        f"harm in {harmed(0.98)} records",
        f"still harms {harmed(0.98, 'zero-phase')} records",
        f"by more than {np.ceil(100 * both_ways) / 100} mV",
    ):
        assert stands_in(prose, words)
    assert all(harmed(pole, "zero-phase") < harmed(pole) for pole in (0.995, 0.98))


@pytest.mark.parametrize("kind", [noise.white, noise.muscle, noise.motion, noise.mains])
@pytest.mark.parametrize("heart", ["slow", "real"])
def test_the_central_difference_passes_less_noise_for_the_same_qrs_slope(kind, heart):
    """Each is scaled by its own output for the ECG, so that a lower gain alone cannot win."""
    ecg = HEARTS[heart]
    first, central = (
        design.apply(kind(ecg)).values[2:].std() / design.apply(ecg).values[2:].std()
        for design in (FIRST, CENTRAL)
    )
    if kind in (noise.white, noise.muscle):
        assert central < 0.8 * first
    else:  # a noise as slow as the QRS complex itself cannot be told from it
        assert central == pytest.approx(first, rel=0.1)


@pytest.mark.parametrize("heart", HEARTS)
def test_the_blocker_wins_whatever_the_heart_the_seed_and_the_wander(heart):
    truth = HEARTS[heart]
    for seed, snr in enumerate((20, 0, -15), start=5):
        scores = ahmad.contest(truth, noise.add(truth, noise.wander(truth, seed=seed), snr))
        blocker = scores.pop("DC blocker")
        assert blocker > max(scores.values()) + 1


def test_the_contest_scores_the_best_scale_and_shift():
    """The slope of a sine is that sine, scaled and moved: the contest must forgive both."""
    sine = ecglab.Signal(np.sin(2 * np.pi * 10 * np.arange(3600) / 360 + 0.3), 360)
    noisy = sine + noise.white(sine) * 1e-6
    assert ahmad.contest(sine, noisy)["central difference"] > 60
    assert metrics.snr(sine, CENTRAL.apply(noisy)) < -30


def test_the_explorers_snr_rises_and_then_falls_as_the_pole_is_lowered():
    explorer = explorers.Pole()
    poles = [pole for pole in explorer.controls[0].options[::-1] if 0.9 <= pole < 1]
    scores = [
        metrics.snr(explorer.truth, filters.dc_blocker(360, pole).apply(explorer.noisy))
        for pole in poles
    ]
    start, best = poles.index(0.995), int(np.argmax(scores))
    assert start < best < len(poles) - 1
    assert all(np.diff(scores[start : best + 1]) > 0) and all(np.diff(scores[best:]) < 0)


def test_the_loop_with_an_estimate_is_the_dc_blocker():
    x, drift, y = HEARTS["real"].values, 0.0, []
    for sample in x:
        y.append(sample - drift)
        drift += (1 - 0.995) * y[-1]
    np.testing.assert_allclose(y, BLOCKER.apply(HEARTS["real"]).values, atol=1e-12)


def test_the_records_follow_the_area_rule_and_mostly_lie_above_it():
    records = ahmad.st_shifts()
    fit = scipy.stats.linregress(records["area"], records["shift"])
    assert fit.slope == pytest.approx(-0.005 * 360, rel=0.2) and fit.rvalue < -0.9
    assert np.mean(records["shift"] > -0.005 * 360 * records["area"]) > 0.8
    assert list(records.index[records["shift"].abs() > 0.1]) == [124, 214, 217]


def test_a_pole_or_mode_that_is_not_stored_is_refused():
    for settings in ({"pole": 0.9}, {"mode": "aligned"}):
        with pytest.raises(ValueError, match="No shifts are stored"):
            ahmad.st_shifts(**settings)


def beats_of(record, symbol):
    marks = datasets.annotations("mitdb", record)
    samples = marks["sample"][marks["symbol"] == symbol].to_numpy()[10:-10]
    x = datasets.load("mitdb", record).values
    return x, scipy.signal.lfilter([1, -1], [1, -0.995], x), samples


@pytest.mark.parametrize(("record", "symbol"), [(124, "R"), (214, "L"), (217, "/"), (116, "N")])
def test_the_stored_shift_agrees_with_scipy_and_the_two_reasons_explain_the_rest(
    physionet, record, symbol
):
    x, y, marks = beats_of(record, symbol)
    pr, st = marks - 29, marks + 43
    area, shift = ahmad.st_shifts().loc[record]
    assert np.median((y - x)[st] - (y - x)[pr]) == pytest.approx(shift, abs=0.003)
    drift = (x - y)[pr[:, None] + np.arange(72)]
    from_pr_level = 0.2 * np.median(y[pr])
    from_rising = -np.median(np.sum(drift - drift[:, :1], axis=1)) / 360
    assert from_pr_level < 0 and (from_rising < 0) == (area > 0)
    assert -0.005 * 360 * (area + from_pr_level + from_rising) == pytest.approx(shift, abs=0.01)


@pytest.mark.parametrize("half", [0.05, 0.08])
def test_the_verdict_on_distortion_survives_another_reading_point(physionet, half):
    for record, symbol, over in ((214, "L", True), (217, "/", True), (100, "N", False)):
        x, y, marks = beats_of(record, symbol)
        waves = pd.DataFrame({"qrs_onset": marks / 360 - half, "qrs_offset": marks / 360 + half})
        shift = np.median(distortion.st_levels(ecglab.Signal(y - x, 360), waves))
        assert (abs(shift) > 0.1) == over
