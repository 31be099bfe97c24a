"""Writing files, from Python, from `ecglab clean` and from lesson 09's page."""

import csv
import shutil
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import pytest

import ecglab
from ecgcourse import cli, pages
from ecgcourse.folders import SAMPLES
from ecglab import Signal, io


def clean(*arguments):
    return cli.main(["clean", *map(str, arguments)])


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("suffix", [".csv", ".hea"])
@pytest.mark.parametrize(
    ("fs", "unit", "lead"), [(360, "mV", "II"), (512.508, "counts", ""), (1000, "mV", "time")]
)
def test_what_is_written_is_read_back(tmp_path, gappy, suffix, fs, unit, lead):
    values = np.r_[np.full(9000, np.nan), gappy.values * (300 if unit == "counts" else 1)]
    io.write(Signal(values, fs, unit, lead), tmp_path / f"x{suffix}")
    back = ecglab.read(tmp_path / f"x{suffix}")
    assert (back.fs, back.unit, back.lead) == (fs, unit, lead or "ECG")
    np.testing.assert_allclose(back.values, values, atol=np.nanmax(values) / 30_000)


@pytest.mark.parametrize("name", ["format1.csv", "format1.hea"])
def test_files_from_the_first_format_still_open(name):
    signal = ecglab.read(Path(__file__).parent / "stored" / name)
    assert (signal.fs, signal.unit, signal.lead) == (512.5, "mV", "II")
    np.testing.assert_allclose(
        signal.values, np.r_[np.nan, np.arange(1, 20) / 8, np.nan], atol=1e-4
    )


def test_a_lead_name_stays_text_in_a_spreadsheet_and_a_plot(tmp_path, ecg):
    source = tmp_path / "$x^$.csv"
    rows = "".join(f"{t},{v}\n" for t, v in zip(ecg.times, ecg.values, strict=True))
    source.write_text(f'time (s),"=1+1;@A1,-2 $y^$ (mV)"\n{rows}')
    assert clean(source, "-o", tmp_path / "out.csv", "--plot") == 0
    heading = (tmp_path / "out.csv").read_text().splitlines()[0]
    assert "=1+1" in heading
    for separator in ",;\t":
        assert all(cell[0].isalpha() for cell in next(csv.reader([heading], delimiter=separator)))
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


def test_a_batch_reports_its_bad_file_and_does_the_rest(tmp_path, capsys):
    names = ["apple_watch.csv", "arduino.txt", "nothing.csv", "208m.mat"]
    assert clean(*(SAMPLES / name for name in names), "-o", tmp_path, "--format", "wfdb") == 1
    said = capsys.readouterr()
    assert "arduino.txt: it does not give its sampling rate. Give --fs" in said.err
    assert "nothing.csv: there is no such file" in said.err
    files = contents(tmp_path)
    assert set(files) == {
        f"{stem}_clean.{end}" for stem in ("apple_watch", "208m") for end in ("hea", "dat")
    }
    assert not any(
        word in files["apple_watch_clean.hea"].decode() + said.out for word in ("Sample", "2000")
    )
    assert np.allclose(
        ecglab.read(tmp_path / "208m_clean"),
        ecglab.clean(ecglab.read(SAMPLES / "208m.mat")),
        atol=1e-4,
    )


def test_nothing_is_overwritten_unasked_and_an_input_never(tmp_path, capsys):
    source, twin = (
        Path(shutil.copy(SAMPLES / "plain.csv", tmp_path / name)) for name in ("a.csv", "a.txt")
    )
    io.write(ecglab.read(source), tmp_path / "r.hea")
    (tmp_path / "old.csv").write_text("mine")
    before = contents(tmp_path)
    for arguments, words in [
        ([source, "-o", tmp_path / "old.csv"], "already exists"),
        ([source, "-o", tmp_path / "." / "a.csv", "--overwrite"], "one of the inputs"),
        ([tmp_path / "r", "-o", tmp_path / "r.dat", "--overwrite"], "one of the inputs"),
        ([source, twin, "-o", tmp_path / "one.csv"], "Give -o a folder"),
        ([source, "-o", tmp_path / "out.xlsx"], "end the name in"),
        ([source, "-o", tmp_path / "bad name.hea"], "only A-Z"),
        ([source, "-o", tmp_path / "x.csv", "--fs", "-3"], "above 0"),
    ]:
        assert clean(*arguments) == 1
        assert words in capsys.readouterr().err
        assert contents(tmp_path) == before
    assert clean(source, "-o", tmp_path / "old.csv", "--overwrite") == 0
    assert len(ecglab.read(tmp_path / "old.csv")) == 2500
    assert clean(source, twin, "-o", tmp_path / "out", "--overwrite") == 1
    assert "has just been saved" in capsys.readouterr().err


def test_a_failed_write_leaves_nothing(tmp_path, monkeypatch):
    def full_disk(signal, file):
        file.write("time (s),")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("ecglab.io.writing.write_csv", full_disk)
    assert clean(SAMPLES / "plain.csv", "-o", tmp_path / "x.csv") == 1
    assert contents(tmp_path) == {}


def upload(page, files):
    details = {"type": "", "size": 0, "last_modified": datetime.now(UTC)}
    page.upload.value = tuple(
        {"name": name, "content": memoryview(data), **details} for name, data in files.items()
    )


def test_the_page_takes_every_sample_and_shows_no_personal_details():
    page = pages.OwnECG()
    for name in page.sample.options[1:]:
        page.sample.value = name
        if name == "arduino.txt":
            assert page.result is None
            page.fs.value = "190"
        assert page.result.duration == pytest.approx(10, abs=0.01)
        shown = (
            page.message.value + page.findings.value + page.measures.value.partition("base64")[0]
        )
        assert not any(word in shown + page.result.lead for word in ("Beispiel", "Jan 1", "01.01"))


def test_the_page_offers_leads_as_text_and_takes_a_header_with_its_data(ecg):
    page = pages.OwnECG()
    rows = "".join(f"{t},{v},{-v}\n" for t, v in zip(ecg.times, ecg.values, strict=True))
    upload(page, {"two.csv": f"time (s),<img src=x>,b\n{rows}".encode()})
    assert "<img" not in page.message.value and "&lt;img" in page.message.value
    page.lead.value = 1
    assert np.allclose(page.recorded, -ecg)
    upload(page, {name: (SAMPLES / name).read_bytes() for name in ("208m.info", "208m.mat")})
    assert (page.result.fs, page.result.lead) == (360, "MLII")
    upload(page, {"empty.csv": b""})
    assert page.result is None
    assert "empty.csv: the file is empty" in page.message.value
