"""Lesson 03's verdicts, held to the numbers, and the experiments that could refute its reasons."""

import nbformat
import numpy as np
import pytest
import scipy

import ecglab
from ecgcourse import folders
from ecgcourse.papers import ojo_mbachu, paired
from ecglab import datasets, filters, metrics, noise, synthesis
from tests.ecgcourse.problems import stands_in

STRIP = ecglab.example().crop(177, 187)
K = np.arange(-50, 51)
SMOOTHER = ["triangular", "hann", "hamming", "blackman"]


@pytest.fixture(scope="module")
def prose():
    cells = nbformat.read(folders.NOTEBOOKS / "03_sine_window.ipynb", as_version=4).cells
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def lobes(window, hz):
    return np.cos(2 * np.pi * np.multiply.outer(hz, K) / 900) @ filters.window(window, 100)


def scores(truth=STRIP, **settings):
    return ojo_mbachu.window_contest(truth, **settings)["SNR (dB)"]


@pytest.mark.parametrize("window", filters.WINDOWS)
def test_the_response_is_one_minus_the_lobes_area_in_the_stop_band(window):
    u = np.linspace(40, 60, 401)
    for f in (0, 37, 50, 64):
        area = scipy.integrate.simpson(lobes(window, f - u) + lobes(window, f + u), x=u) / 900
        gain = filters.fir_bandstop(900, (40, 60), 100, window).gain(f)
        assert abs(1 - area) == pytest.approx(gain, abs=1e-6)


@pytest.mark.parametrize(
    ("window", "zero"),
    [("rectangular", 1), ("sine", 1.5), ("hann", 2), ("hamming", 2), ("blackman", 3)],
)
def test_the_main_lobes_end_where_the_table_says(window, zero):
    x = np.arange(0, 4, 0.002)
    assert x[np.argmax(lobes(window, 9 * x) <= 1e-9)] == pytest.approx(zero, rel=0.04)


def test_blackmans_numbers_nearly_cancel_two_side_lobes():
    copies = [[np.sinc(x - n) + np.sinc(x + n) for n in range(3)] for x in (3.5, 4.5)]
    exact = np.linalg.solve([*copies, [1, 1, 1]], [0, 0, 1])
    assert exact == pytest.approx([0.42, 0.5, 0.08], abs=0.007)


def test_the_contests_score_is_that_of_running_the_filter():
    noisy = noise.add(STRIP, noise.mains(STRIP, 50), snr=0)
    truth = STRIP.crop(0.5, 9.5)
    for name, (width, beta, snr) in ojo_mbachu.window_contest(STRIP).iterrows():
        window = np.kaiser(41, beta) if name == "kaiser" else filters.window(name, 40)
        band = [50 - width / 2, 50 + width / 2]
        taps = window * scipy.signal.firwin(41, band, window="boxcar", scale=False, fs=360)
        output = filters.Filter(360, taps).apply(noisy, "aligned").crop(0.5, 9.5)
        constant = np.polyfit(output.values, truth.values, 1)[0]
        assert metrics.snr(truth, output * constant) == pytest.approx(snr)


def test_the_contest_passes_over_gaps_and_refuses_too_little(gappy, ecg):
    assert np.allclose(scores(gappy), scores(ecg), atol=1)
    with pytest.raises(ValueError, match="at least 2 s"):
        scores(ecg.crop(0, 1))
    with pytest.raises(ValueError, match="at most 1 s"):
        scores(seconds=2)
    with pytest.raises(ValueError, match="Gaps leave only 0 samples"):
        scores(ecg.with_values(np.where(np.arange(len(ecg)) % 20, ecg.values, np.nan)))


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"truth": ecglab.example().crop(10, 20)},
        {"truth": STRIP.crop(1 / 360)},
        {"truth": synthesis.ecg(900).signal},
        {"seed": 1},
        {"snr": 10},
        {"snr": -20},
        {"hum": 50.5},
        *({"seconds": order / 360} for order in (20, 42, 80)),
    ],
)
def test_kaiser_beats_the_sine_window_which_beats_the_smoother_ones(change):
    snr = scores(**change)
    assert snr["kaiser"] - 1 > snr["sine"] > snr[SMOOTHER].max() + 1


def test_kaiser_leads_on_other_records(physionet):
    records = [scores(datasets.load("mitdb", r).crop(0, 10)) for r in (100, 119, 203, 217, 232)]
    lead = paired([snr["kaiser"] for snr in records], [snr["sine"] for snr in records])
    assert lead.ahead and lead.wins == lead.records


def test_two_more_taps_reverse_sine_and_rectangular_but_do_not_catch_kaiser():
    usual, longer = scores(), scores(seconds=42 / 360)
    assert usual["sine"] > usual["rectangular"] and longer["sine"] < longer["rectangular"]
    assert longer["sine"] < usual["kaiser"]


def test_the_predictions_answers():
    depth = ojo_mbachu.attenuation
    assert max(depth(800), depth(1000), depth(order=90), depth(order=110)) < depth()
    assert depth(1000, order=112) > depth()
    assert max(filters.WINDOWS, key=lambda w: depth(band=(45, 55), window=w)) == "rectangular"
    assert filters.fir_highpass(1000, 0.5, 2300, "sine").gain(0) < 0.01


def test_the_verdicts_quote_what_is_measured(prose):
    table = prose.split("## 9. The paper's claims")[1].split("## Deeper")[0]
    depth = ojo_mbachu.attenuation
    figures = [depth(), depth(order=104), depth(500), *scores()[["hamming", "sine", "kaiser"]]]
    assert all(stands_in(table, f"{figure:.1f} dB") for figure in figures)
    verdicts = [ojo_mbachu.claims()[row].verdict for row in (0, 2, 4, 6)]
    assert verdicts == ["reproduced", "not reproduced", "partly", "not reproduced"]
