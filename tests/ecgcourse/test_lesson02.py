"""Lesson 02's verdicts, held to the numbers, and the experiments that could refute its reasons."""

import nbformat
import numpy as np
import pytest
import scipy

import ecglab
from ecgcourse import diagrams, folders
from ecgcourse.papers import nigam
from ecglab import filters, metrics, noise, synthesis
from ecglab.filters.filter import QRS_FREQUENCY
from tests.ecgcourse.problems import stands_in

REAL = ecglab.example().crop(177, 187)
UNCERTAIN = (59.8, 60, 60.2)


@pytest.fixture(scope="module")
def prose():
    cells = nbformat.read(folders.NOTEBOOKS / "02_mains_hum.ipynb", as_version=4).cells
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def taps(order, band=(58, 62)):
    return scipy.signal.firwin(order + 1, band, window="boxcar", scale=False, fs=360)


def signed_gain(order, hz=60, band=(58, 62)):
    response = scipy.signal.freqz(taps(order, band), 1, [hz], fs=360)[1][0]
    return (response * np.exp(1j * np.pi * hz / 360 * order)).real


def lead_of_the_fir(*arguments, **options):
    scores = nigam.contest(*arguments, **options)
    return scores["best FIR"] - scores["best notch"]


def test_the_table_of_claims_has_the_measured_numbers(prose):
    table = prose[prose.index("## 7. The paper's claims") : prose.index("## Deeper")]
    section = filters.iir_notch(360, 60, 0.98).sections[0]
    hz = [QRS_FREQUENCY, *nigam.ECG_BAND]
    ms = scipy.signal.group_delay((section[:3], section[3:]), hz, fs=360)[1] * 1000 / 360
    figures = [f"{abs(signed_gain(order)):.3f}" for order in nigam.ORDERS]
    figures += [f"{ms[0]:.1f} ms", f"{np.ptp(ms[1:]):.2f} ms", f"{1000 * 50 / 360:.1f} ms"]
    assert [figure for figure in figures if not stands_in(table, figure)] == []


@pytest.mark.parametrize(
    ("says", "verdict"),
    [
        ("Order 50", "reproduced"),
        ("Order 100", "reproduced"),
        ("Attenuation", "not reproduced"),
        ("The FIR keeps timing", "reproduced"),
        ("The notch is the best", "reproduced"),
    ],
)
def test_the_lessons_verdicts_are_the_computed_ones(says, verdict, claims):
    assert [claim.verdict for claim in claims if claim.says.startswith(says)] == [verdict]


@pytest.fixture(scope="module")
def claims():
    return nigam.claims()


def test_the_signed_gain_crosses_zero_at_108_and_turns_back_at_180():
    orders = np.arange(2, 401, 2)
    gains = np.array([signed_gain(order) for order in orders])
    assert orders[np.abs(gains[orders < 200]).argmin()] == 108
    assert signed_gain(180) == pytest.approx(gains.min())
    drawn = diagrams.depth_by_order().axes[1].lines[1].get_ydata()
    assert np.allclose(drawn[1:], gains)


def test_the_drawn_cosines_add_up_to_an_impulse_and_to_the_ideal_taps():
    impulse, low_pass = (a.lines[0].get_ydata() for a in diagrams.sums_of_cosines().axes[-2:])
    assert np.allclose(impulse, np.eye(41)[20])
    assert np.allclose(low_pass, taps(40, 60), atol=0.005)


def test_the_contest_scores_the_filter_that_ecglab_runs():
    design = filters.fir_bandstop(360, nigam.BAND, 100)
    inputs = (noise.add(REAL, noise.mains(REAL, hz), 6) for hz in UNCERTAIN)
    worst = min(metrics.snr(REAL.crop(2, 9), design.apply(x, "aligned").crop(2, 9)) for x in inputs)
    assert nigam.contest(REAL, UNCERTAIN)["the paper's FIR"] == pytest.approx(worst)


def test_the_contest_refuses_a_signal_that_it_cannot_score():
    for signal in (REAL.crop(0, 3), synthesis.ecg(500).signal):
        with pytest.raises(ValueError, match="at least 4 s at 360 Hz"):
            nigam.contest(signal, [60])


@pytest.mark.parametrize(
    ("heart", "snr", "seed"),
    [
        (ecglab.example().crop(177 + 1 / 360, 187), 6, 2),
        (ecglab.example().crop(60, 70), -6, 3),
        (synthesis.ecg(360, duration=10, heart_rate=120).signal, 15, 4),
        (synthesis.ecg(360, duration=10, rhythm="tall T").signal, 0, 5),
    ],
)
def test_the_fir_wins_among_live_filters_when_the_frequency_is_uncertain(heart, snr, seed):
    scores = nigam.contest(heart, UNCERTAIN, snr, seed)
    assert scores["best FIR"] > scores["best notch"] + 3
    assert scores["best notch, zero-phase"] > scores["best FIR"] - 1


def test_an_fir_dip_can_leave_less_of_a_moved_hum_than_a_much_wider_notch():
    left = max(abs(signed_gain(196, hz, (58.875, 61.125))) for hz in UNCERTAIN)
    assert left < filters.iir_notch(360, 60, 0.9).gain(59.8)


def test_the_records_own_hum_is_why_the_seed_changes_the_winner():
    assert lead_of_the_fir(REAL, [60], seed=0) < 0 < lead_of_the_fir(REAL, [60], seed=1)
    spectrum = np.fft.rfft(REAL.values)
    spectrum[np.abs(np.fft.rfftfreq(len(REAL), 1 / 360) - 60) < 0.25] = 0
    no_hum = REAL.with_values(np.fft.irfft(spectrum))
    assert all(lead_of_the_fir(no_hum, [60], seed=seed) < 0 for seed in (0, 1))
