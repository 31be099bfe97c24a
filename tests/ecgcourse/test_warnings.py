"""The command and lesson 09's page give the heart rate, or the same warnings in its place."""

import html
import re

import numpy as np
import pytest
import scipy.io.wavfile
import scipy.signal
from PIL import Image

import ecglab
from ecgcourse import cli, explorers, folders, pages
from ecglab import filters, io, noise, synthesis
from tests.ecglab import misleading


def both(path, capsys):
    """What the command prints about a file, and the page after an upload of it."""
    assert cli.main(["clean", str(path), "-o", str(path.parent / "out"), "--plot"]) == 0
    page = pages.OwnECG()
    page._on_upload({"new": [{"name": path.name, "content": path.read_bytes()}]})
    return capsys.readouterr().out, page


@pytest.fixture(scope="module")
def moving():
    """Heavy motion from 20 to 40 s of a minute."""
    ecg = synthesis.ecg(250, 60).signal
    lurches = filters.butterworth(250, (0.8, 3), 2, "bandpass").apply(noise.white(ecg, 1.8))
    return ecg + lurches * (abs(ecg.times - 30) < 10)


def test_a_sound_cards_recording_gets_its_heart_rate(tmp_path, capsys):
    real = ecglab.example().crop(177, 187)
    counts = 8000 * scipy.signal.resample_poly(real.values, 245, 2)
    scipy.io.wavfile.write(tmp_path / "card.wav", 44_100, counts.astype(np.int16))
    printed, page = both(tmp_path / "card.wav", capsys)
    on_page = re.search(r"heart rate</th>\s*<td[^>]*>(\d+)", page.measures.value)[1]
    assert f"Heart rate: {on_page} a minute." in printed and "Warning" not in printed
    assert int(on_page) == pytest.approx(113, abs=2)  # as lesson 07 measures these seconds
    assert (page.result.fs, len(page.result)) == (44_100, len(counts))
    assert "saved at 1917.39 Hz" in page.measures.value


def test_a_loose_electrode_gets_the_same_warnings_and_no_rate(tmp_path, capsys):
    io.write(loose := misleading.loose_electrode(250), tmp_path / "loose.csv")
    printed, page = both(tmp_path / "loose.csv", capsys)
    on_page = re.findall(r"Warning:</b> (.*?)</p>", html.unescape(page.findings.value))
    assert on_page == re.findall(r"Warning: (.*)", printed)
    assert tuple(on_page) == ecglab.clean(loose, report=True)[1].warnings
    assert "loose electrode" in printed and "Heart rate: none can be given." in printed
    assert "within" not in page.measures.value


def test_the_plot_is_shaded_where_clean_warned(moving, tmp_path):
    io.write(moving, tmp_path / "moving.csv")
    cli.main(["clean", str(tmp_path / "moving.csv"), "-o", str(tmp_path), "--plot"])
    pixels = np.asarray(Image.open(tmp_path / "moving_clean.png").convert("RGB")).astype(int)
    tint = 0.25 * np.array([0xCC, 0x79, 0xA7]) + 0.75 * 255
    shaded = (abs(pixels[-180:] - tint).max(axis=2) < 2).sum(axis=0) > 10
    assert 0.3 < np.flatnonzero(shaded).mean() / len(shaded) < 0.7 and 0.2 < shaded.mean() < 0.45


def test_the_shading_follows_the_slider(moving):
    explorer = explorers.BeforeAfter(moving)
    explorer.set(start=17)
    (start, _), *_ = explorer.report.motion
    edge = explorer.shades["motion"].get_paths()[0].vertices[:, 0].min()
    assert edge == pytest.approx(start - 17) and 0 < edge < 6


def test_the_safety_rules_stand_wherever_a_recording_is_invited():
    lesson = (folders.NOTEBOOKS / "09_your_own_ecg.ipynb").read_text(encoding="utf-8")
    guide = (folders.NOTEBOOKS.parent / "docs" / "teaching.md").read_text(encoding="utf-8")
    for text in (lesson[: lesson.index('"code"')], guide, pages.OwnECG().widget.children[0].value):
        words = " ".join(text.lower().split())
        assert all(rule in words for rule in ("batteries only", "front end", "charging laptop"))
