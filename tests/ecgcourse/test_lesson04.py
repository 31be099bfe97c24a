"""Lesson 04's verdicts, held to the numbers, and the experiments that could refute its reasons."""

import nbformat
import numpy as np
import pytest

import ecglab
from ecgcourse import folders
from ecgcourse.papers.ojo_mbachu import canceller
from ecglab import adaptive, metrics, noise, synthesis
from tests.ecgcourse.problems import stands_in

TRUTH, WAVES = synthesis.ecg(500)
REAL = ecglab.example().crop(177, 187)
NOISY, REFERENCE = canceller.hum_and_reference(TRUTH, drift=1)
HEARTS = {
    "fast": synthesis.ecg(360, heart_rate=110, seed=1).signal,
    "real, one sample later": ecglab.example().crop(177 + 1 / 360, 187 + 1 / 360),
    "real, another strip": ecglab.example().crop(60, 70),
}


@pytest.fixture(scope="module")
def prose():
    cells = nbformat.read(folders.NOTEBOOKS / "04_adaptive_filters.ipynb", as_version=4).cells
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def early_and_late(ecg, seed, rules):
    noisy, reference = canceller.hum_and_reference(ecg, 1, seed)
    outputs = [adaptive.lms(noisy, reference, step, 10, *rule).output for step, *rule in rules]
    return np.array([[canceller.score(ecg, y, p) for y in outputs] for p in ((0, 2), (2, 10))])


def fixed_and_variable(ecg, seed):
    variable = early_and_late(ecg, seed, [(0.03, *rule) for rule in canceller.RULES])
    fixed = early_and_late(ecg, seed, [(step,) for step in canceller.STEPS])
    return fixed, variable[:, variable[1].argmax()]


def test_the_lesson_warns_against_building_a_reference(prose):
    assert "Never build one: wiring anything to the mains can kill." in prose


def test_the_score_ignores_a_gain_and_nothing_else():
    noisy = noise.add(TRUTH, noise.white(TRUTH), 20)
    plain = metrics.snr(TRUTH.crop(3, 9), noisy.crop(3, 9))
    assert canceller.score(TRUTH, noisy * 3) == pytest.approx(plain, abs=0.05)


def test_the_contest_has_the_numbers_in_the_prose(prose):
    slight, real = (canceller.contest(REAL, drift) for drift in (0.1, 1))
    synthetic = canceller.contest(TRUTH, 1)
    for words in (
        f"{real['LMS']:.1f} dB against {real['notch, aligned']:.1f} dB",
        f"{real['LMS']:.1f} dB, and the best live notch gives {real['notch, aligned']:.1f} dB",
        f"{slight['notch, zero-phase']:.1f} dB against {slight['LMS']:.1f} dB",
        f"about {real['LMS'] - real['band-stop, aligned']:.0f} dB behind",
        f"the {synthetic['LMS']:.1f} dB that the true reference gave",
    ):
        assert stands_in(prose, words), words
    assert 0 < synthetic["band-stop, aligned"] - synthetic["LMS"] < 2


@pytest.mark.parametrize(("seed", "name"), list(enumerate(HEARTS, start=1)))
def test_the_verdicts_survive_other_hearts_and_phases(seed, name):
    steady, drifting = (canceller.contest(HEARTS[name], drift, seed) for drift in (0, 1))
    assert abs(steady["LMS"] - steady["notch, causal"]) < 3
    assert steady["notch, zero-phase"] > steady["LMS"] - 0.5
    assert drifting["LMS"] > 10 + max(drifting["notch, causal"], drifting["notch, aligned"])
    assert abs(drifting["LMS"] - drifting["band-stop, aligned"]) < 6
    fixed, (early, late) = fixed_and_variable(HEARTS[name], seed)
    quickest = fixed[:, fixed[0].argmax()]
    assert early > quickest[0] - 0.5 and late > max(quickest[1] + 5, fixed[1].max() - 3)


def test_the_variable_step_has_the_numbers_in_the_prose(prose):
    fixed, (_, late) = fixed_and_variable(TRUTH, 0)
    quick, quiet = fixed[:, fixed[0].argmax()], fixed[:, fixed[1].argmax()]
    for words in (
        f"at {quick[0]:.1f} dB, but then reaches only {quick[1]:.1f} dB",
        f"at {quiet[1]:.1f} dB, but starts at {quiet[0]:.1f} dB",
        f"ends at {late:.1f} dB where that step ends at {quick[1]:.1f} dB",
        f"a little higher, at {quiet[1]:.1f} dB",
    ):
        assert stands_in(prose, words), words


def test_a_large_steps_error_is_a_gain_and_a_change_of_the_qrs_complexes(prose):
    s, e = TRUTH.values[1000:], adaptive.lms(NOISY, REFERENCE, 0.03).output.values[1000:]
    gain = np.cov(s, e)[0, 1] / s.var(ddof=1)
    share = (gain - 1) ** 2 * s.var() / np.var(e - s)
    assert stands_in(prose, f"So {100 * share:.0f} %") and stands_in(prose, f"of {gain:.3f}")
    near = np.abs(TRUTH.times[1000:, None] - WAVES["r_time"].to_numpy()).min(axis=1) < 0.06
    rest = (e - gain * s) ** 2
    assert rest[near].sum() > 0.9 * rest.sum()


def test_a_leaky_reference_shrinks_the_t_wave():
    t_wave = WAVES["t_onset"][9], WAVES["t_offset"][9]
    clean, leaky = (
        adaptive.lms(NOISY, REFERENCE + leak * TRUTH, 0.003).output.crop(*t_wave).values.max()
        for leak in (0, 0.5)
    )
    assert clean == pytest.approx(TRUTH.crop(*t_wave).values.max(), rel=0.05)
    assert leaky < 0.6 * clean
