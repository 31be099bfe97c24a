"""Lesson 05's verdicts, held to the numbers, and the experiments that could refute its reasons."""

import nbformat
import numpy as np
import pandas as pd
import pytest
import scipy

import ecglab
from ecgcourse import explorers, folders, stored_tables
from ecgcourse.papers import walke_deshpande as walke
from ecgcourse.papers.walke_deshpande import tuning
from ecglab import datasets, filters, metrics, noise, synthesis
from tests.ecgcourse.problems import stands_in

GOLAY = "Savitzky-Golay"


@pytest.fixture(scope="module")
def prose():
    cells = nbformat.read(folders.NOTEBOOKS / "05_smoothing_filters.ipynb", as_version=4).cells
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def test_the_difference_equation_has_scipys_coefficients(prose):
    b, a = scipy.signal.butter(2, 40, fs=360)
    terms = rf"{b[0]:.4f}\,x[n] + {b[1]:.4f}\,x[n-1] + {b[2]:.4f}\,x[n-2]"
    assert rf"{terms} + {-a[1]:.4f}\,y[n-1] - {a[2]:.4f}\,y[n-2]" in prose


@pytest.mark.parametrize("kind", ["lowpass", "highpass"])
def test_step_4_with_each_pairs_angle_gives_order_4(kind):
    k, hz = np.tan(np.pi / 9), np.arange(180)
    top = k**2 * np.array([1, 2, 1]) if kind == "lowpass" else np.array([1, -2, 1])
    rows = [
        np.r_[top, 1 + c * k + k**2, 2 * k**2 - 2, 1 - c * k + k**2] / (1 + c * k + k**2)
        for c in 2 * np.cos(np.radians([22.5, 67.5]))
    ]
    wanted = filters.butterworth(360, 40, 4, kind).gain(hz)
    assert np.allclose(filters.Filter(360, sections=rows).gain(hz), wanted)


def test_each_claim_in_the_lesson_has_the_measured_verdict_and_numbers(prose):
    usual, heavy = walke.contest(10), walke.contest(0)["R height (%)"]
    snr = usual["SNR (dB)"]
    rows = {
        "Savitzky-Golay removes": (
            "not reproduced",
            [f"it scores {snr[GOLAY]:.1f}", *(f"others score {v:.1f}" for v in snr.drop(GOLAY))],
        ),
        "Savitzky-Golay keeps the R": (
            "depends on set-up",
            [f"about {-v:.0f} %" for v in usual["R height (%)"]]
            + [f"it takes {-heavy[GOLAY]:.0f} %", f"take {-heavy.drop(GOLAY).max():.0f} %"],
        ),
        "MITDB's SNR": ("depends on set-up", [f"{walke.table_ii().loc['none', 'mitdb']:.2f}"]),
        "The four filters": ("not reproduced", ["**No.**"]),
    }
    claims = walke.claims()
    for says, (verdict, figures) in rows.items():
        (row,) = (line for line in prose.splitlines() if line.startswith(f"| {says}"))
        (claim,) = (claim for claim in claims if claim.says.startswith(says))
        assert claim.verdict == verdict and all(stands_in(row, figure) for figure in figures)
    assert all(np.ptp(walke.contest(snr)["SNR (dB)"]) < 0.1 for snr in (0, 10, 20))


def test_the_stored_winners_are_current_and_agree_with_plain_filtering(physionet, monkeypatch):
    winning = {"CUTOFFS": (12, 20, 22, 40, 60), "ORDERS": (1, 2), "FRAMES": (7, 11, 17)}
    for name, values in winning.items():
        monkeypatch.setattr(tuning, name, values)
    stored = stored_tables.load("walke_contest")
    pd.testing.assert_frame_equal(tuning.tune_on_mitdb(), stored, atol=0.011, rtol=0)
    truth = datasets.load("mitdb", 100).crop(0, 10)
    noisy = noise.add(truth, noise.white(truth, seed=0), 10)
    designs = {
        "Butterworth": filters.butterworth(360, 40, 2),
        GOLAY: filters.savitzky_golay(360, 17, 4),
    }
    for family, design in designs.items():
        output = design.apply(noisy, "zero-phase")
        score = metrics.snr(truth.crop(0.25, 9.75), output.crop(0.25, 9.75))
        assert tuning.winners("snr", 10).loc[family, "100"].item() == pytest.approx(score, abs=0.01)


@pytest.mark.parametrize(("database", "start"), [("mitdb", 60.003), ("cudb", 0)])
def test_the_tie_survives_another_seed_and_other_signals(physionet, monkeypatch, database, start):
    monkeypatch.setattr(tuning, "ORDERS", (1, 2))  # the higher orders never win, and take longer
    records = datasets.records(database)[:12]
    truths = {record: datasets.load(database, record).crop(start, start + 10) for record in records}
    means = tuning.tune(truths, seed=500).xs("snr", level="measure").mean(axis=1)
    assert means.groupby("input_snr").agg(np.ptp).max() < 0.2


def test_a_steep_filter_loses_on_white_noise_and_wins_on_a_noise_just_outside_the_band():
    truth = ecglab.example().crop(177, 187)

    def best(order, added):
        noisy = noise.add(truth, added, 0)
        designs = (filters.butterworth(360, hz, order) for hz in range(14, 56, 3))
        return max(metrics.snr(truth, design.apply(noisy, "zero-phase")) for design in designs)

    tone = truth.with_values(np.sin(2 * np.pi * 60 * truth.times))
    assert best(2, noise.white(truth)) > best(8, noise.white(truth))
    assert best(8, tone) > best(2, tone) + 1


def test_the_muscle_noise_that_the_smoothers_leave_lies_mainly_in_their_pass_bands():
    ecg = ecglab.example().crop(188, 195)
    for name, design in walke.smoothers(360).items():
        output = design.apply(ecg, "aligned" if name == GOLAY else "zero-phase")
        hz, power = scipy.signal.welch(np.array([ecg.values, output.values]), 360)
        before, after = power[:, hz > 60].sum(axis=1)
        assert after < 0.1 * before and after < 0.1 * power[1, (hz > 25) & (hz < 50)].sum()


def test_the_explorers_answers():
    gains = [filters.savitzky_golay(360, 21, degree).gain(30) for degree in (4, 6, 7, 8)]
    assert gains[0] < gains[1] < gains[3] and gains[1] == pytest.approx(gains[2])
    truth, explorer = synthesis.ecg(360).signal, explorers.Smoothers()

    def score(degree):
        return metrics.snr(truth, explorer.update(**explorer.settings | {"polynomial": degree})[0])

    assert max((6, 12, 18, 24, 30), key=score) == 18
    kept = [metrics.snr(truth, filters.remove_polynomial(truth, degree)) for degree in (18, 30)]
    assert kept[1] < kept[0] - 3
