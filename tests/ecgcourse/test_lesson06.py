"""Lesson 06's sentences, held to the numbers and to changes that should not matter."""

import json

import numpy as np
import pandas as pd
import pytest
import pywt

import ecglab
from ecgcourse import explorers, folders
from ecgcourse.papers import paired
from ecgcourse.papers import thakur_rathore as thakur
from ecglab import datasets, filters, metrics, noise, wavelets

HISS, MAINS = thakur.NOISES[:2]


@pytest.fixture(scope="module")
def prose():
    cells = json.loads((folders.NOTEBOOKS / "06_wavelets.ipynb").read_text("utf-8"))["cells"]
    return " ".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown")


def strip(first_sample):
    return ecglab.example().crop(177 + first_sample / 360, 187 + first_sample / 360)


def test_a_shared_phase_picks_the_winner_and_random_phases_give_a_tie(prose):
    tables = thakur.noise_versions().values()
    zero, one, two, *fair = (paired(t["db6"], t["sym20"]) for t in tables)
    assert zero.ahead and two.ahead and one.mean < -0.5
    assert f"{zero.wins} wins of 48" in prose and f"wins only {one.wins}." in prose
    assert len(fair) == 2 and all(abs(lead.mean) < 0.15 and 18 < lead.wins < 30 for lead in fair)


def test_an_unknown_rule_is_refused():
    with pytest.raises(ValueError, match="No 'sure' rule is stored"):
        thakur.noise_versions("sure")


def test_the_table_of_claims(prose):
    hiss, mains, wander = (thakur.tuned(kind) for kind in thakur.NOISES)
    row = hiss.loc[0.125]
    assert f"lead is {row['lead']:.1f} dB, with {row['wins']:.0f} wins" in prose
    assert (hiss["lead"].loc[0.05:] > 0.1).all() and (hiss["lead"].loc[:0.02] < 0).all()
    assert f"lose by {-mains.loc[0.125, 'lead']:.1f} dB" in prose and (mains["lead"] < 0).all()
    assert f"score {wander.loc[0.125, 'wavelet']:.1f} dB, the same as doing nothing" in prose
    assert (wander["wavelet"] < wander["do nothing"] + 0.05).all()
    ranking = thakur.ranking()
    assert (ranking[["db10", "sym20"]].min(axis=1) > ranking["sym4"] + 0.1).all()
    white = thakur.noise_versions()["white noise"].mean()
    assert white.max() - white["sym4"] < 0.2


@pytest.mark.parametrize("version", ["a sine", "a cosine", "white"])
def test_the_tuned_wavelet_leads_on_other_seeds_phases_and_seconds(physionet, version):
    rivals = [
        thakur.fir(360, HISS, cutoff=hz, order=m) for hz in (35, 40, 45, 50) for m in (20, 30)
    ]
    rows = []
    for seed, record in enumerate(datasets.records("mitdb")[::4]):
        truth = datasets.load("mitdb", record).crop(60 + 1 / 360, 70)
        added = thakur.make_noise(truth, HISS, seed=seed, phase=np.pi / 2 * (version == "a cosine"))
        if version == "white":
            added = noise.white(truth, added.values.std(), seed=seed)
        outputs = [wavelets.denoise(truth + added, "sym4", 6, "heursure")]
        outputs += [rival.apply(truth + added, "aligned") for rival in rivals]
        rows.append([metrics.snr(truth, output) for output in outputs])
    table = pd.DataFrame(rows)
    assert paired(table.pop(0), table[table.mean().idxmax()]).ahead


@pytest.mark.parametrize(("seed", "first_sample"), [(0, 0), (1, 1), (2, 3)])
def test_on_hiss_the_wavelet_leads_narrowly_and_loses_ecg_at_the_peaks(seed, first_sample):
    truth = strip(first_sample)
    noisy = noise.add(truth, noise.white(truth, seed=seed), 12)
    output = wavelets.denoise(noisy)
    designs = (filters.butterworth(360, hz, m) for hz in range(30, 61, 5) for m in (2, 4, 8))
    best = max(metrics.snr(truth, design.apply(noisy, "zero-phase")) for design in designs)
    assert 0 < metrics.snr(truth, output) - best < 1

    details = wavelets.decompose(noisy, "sym4", 4)[1:]
    limits = wavelets.thresholds(noisy, details, "rigrsure")
    coarse, *added = wavelets.decompose(noisy - truth, "sym4", 4)
    passed = [
        e * np.maximum(1 - limit / np.abs(d), 0)
        for e, d, limit in zip(added, details, limits, strict=True)
    ]
    kept = pywt.waverec([coarse, *passed], "sym4")
    lost = (output - truth).values - kept
    near = np.abs(truth.times[:, None] - ecglab.beats.find_beats(truth) / 360).min(axis=1) <= 0.04
    assert lost[near].std() > 1.2 * kept[near].std()


@pytest.mark.parametrize(("ahead", "winner", "loser"), [(0, "db6", "sym20"), (1, "sym20", "db6")])
def test_the_true_sigma_removes_most_of_the_lead(ahead, winner, loser):
    truth = strip(0)

    def run(name, seed, sigma=None):
        added = thakur.make_noise(truth, HISS, seed=seed, phase=ahead * 2 * np.pi * 150 / 360)
        a, *details = wavelets.decompose(truth + added, name, 4)
        sigma = sigma or np.median(np.abs(details[-1])) / 0.6745
        kept = [
            pywt.threshold(d, sigma * wavelets.threshold(d / sigma, "rigrsure")) for d in details
        ]
        return metrics.snr(truth, truth.with_values(pywt.waverec([a, *kept], name))), sigma

    def lead(sigma):
        runs = [[run(name, seed, sigma) for name in (winner, loser)] for seed in range(20, 40)]
        return np.subtract(*np.mean(runs, axis=0))

    snr_lead, sigma_lead = lead(None)
    assert snr_lead > 0.3 and sigma_lead > 0 and lead(0.125 / np.sqrt(2))[0] < snr_lead / 2


def test_the_explorers_answers():
    explorer = explorers.Wavelets(strip(0))

    def wavelet_and_fir(**settings):
        explorer.set(**settings)
        words = explorer.outcome.score.split()
        return float(words[words.index("wavelet") + 1]), float(words[words.index("FIR") + 1])

    assert np.less(*wavelet_and_fir(rule="rigrsure"))
    finest, fir = wavelet_and_fir(rule="rigrsure", kind=MAINS)
    assert finest + 1 < wavelet_and_fir(sigma="each")[0] < fir
