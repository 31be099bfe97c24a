"""Reading what devices and spreadsheets save."""

import json
import shutil
from pathlib import Path

import edfio
import numpy as np
import pytest
import scipy.io
from hypothesis import example, given
from hypothesis import strategies as st

import ecglab
from ecgcourse.folders import SAMPLES
from ecgfiles import source

EXPECTED = json.loads((Path(__file__).parent / "expected.json").read_text())
MV = np.round(ecglab.example().crop(177, 181).values, 3)
N = np.arange(len(MV))
T = N / 250


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    """Save text as a file, and read it."""
    path = tmp_path_factory.mktemp("tables") / "lab.txt"

    def save_and_read(text, encoding="utf-8", **settings):
        path.write_bytes(text.encode(encoding))
        return ecglab.read(path, **settings)

    return save_and_read


def table(header, row, times=T, values=MV):
    return header + "".join(
        row(n, t, v) + "\n" for n, (t, v) in enumerate(zip(times, values, strict=True))
    )


def plain(times=T, values=MV, digits=6):
    return table("time (s),ecg (mV)\n", lambda n, t, v: f"{t:.{digits}f},{v}", times, values)


def comma(text):
    return text.replace(".", ",")


@pytest.mark.parametrize("name", EXPECTED)
def test_each_sample_has_its_right_values(name):
    right = EXPECTED[name]
    signal = ecglab.read(SAMPLES / name, fs=right["fs"] if right.get("needs_fs") else None)
    assert signal.fs == right["fs"]
    assert (len(signal), signal.unit, signal.gaps.sum()) == (
        right["samples"],
        right["unit"],
        right.get("missing", 0),
    )
    assert [np.nanmin(signal), np.nanmax(signal)] == pytest.approx(
        [right["min"], right["max"]], abs=0.002
    )


LAYOUTS = {
    "reversed": table("ECG [mV]\tt [s]\n", lambda n, t, v: f"{v}\t{t}"),
    "index": table(",time_s,ecg_mV\n", lambda n, t, v: f"{n},{t},{v}"),
    "R": table('"t_s" "ecg_mV"\n', lambda n, t, v: f'"{n + 1}" {t} {v}'),
    "titles": table(
        "Übung 3\n2024\n\n;;\nZeit/ms;U/µV;\n",
        lambda n, t, v: comma(f"{n * 4};{v * 1000:.1f};") + "\n;;" * (n % 99 == 0),
    ),
    "units row": table("Temps,Tension\ns,V\n", lambda n, t, v: f"{t},{v / 1000:e}"),
    "quoted commas": table(
        '"Time (s)","ECG (mV)"\n', lambda n, t, v: f'"{comma(str(t))}","{comma(str(v))}"'
    ),
    "spaces": table("  t (s)   ecg (mV)\n", lambda n, t, v: comma(f"  {t:8.3f} {v:8.3f}")),
    "thousands": table("ms\tEKG (uV)\n", lambda n, t, v: f"{n * 4:,}\t{round(v * 1000):,}"),
    "minus signs": table("time (s)|ecg (mV)\n", lambda n, t, v: f"{t}|{v}".replace("-", "−")),
    "remarks": table(
        "time (s),ecg (mV),event\n", lambda n, t, v: f"{t},{v}," + "cough" * (n == 700)
    )
    + "End of data\n",
    "pulse first": table("Time (s),Pulse (%),Lead II (mV)\n", lambda n, t, v: f"{t},{n % 17},{v}"),
    "midnight": table(
        "clock,ecg (mV)\n",
        lambda n, t, v: (
            f"{np.datetime64('2024-01-01T23:59:58.000') + np.timedelta64(4 * n, 'ms')},{v}"
        ),
    ),
    "interval row": table("'sample interval','II'\n'0.004 sec','mV'\n", lambda n, t, v: f"{n},{v}"),
    "comments": table(
        "# Sampling rate: 250 Hz\n# Notch: 50 Hz\n# ECG (mV)\n", lambda n, t, v: f"{v}"
    ),
    "Japanese watch": table(
        "名前,見本\nサンプルレート,250 ヘルツ\n\nリード,リードI\n単位,μV\n\n",
        lambda n, t, v: f"{v * 1000:.3f}",
    ),
    "French watch": table(
        'Nom,Exemple\nFréquence d’échantillonnage,"250,000\u00a0hertz"\nUnité,µV\n',
        lambda n, t, v: comma(f"{v * 1000:.3f}"),
    ),
    "sparse": table("time,ECG (mV),HR\n", lambda n, t, v: f"{t},{v}," + "72" * (n % 250 == 0)),
    "kHz": table("Sampling rate (kHz): 0.25\nUnit: mV\n", lambda n, t, v: f"{v}"),
    "whole seconds": table("time (s),ecg (mV)\n", lambda n, t, v: f"{int(t + 0.3)},{v}"),
    "quality": table("time,ecg_quality,ecg_mV\n", lambda n, t, v: f"{t},{n % 17 * 3},{v}"),
    "LabChart": table(
        "Interval=\t0.004 s\nChannelTitle=\tPulse\tECG\nUnitName=\tV\tmV\n",
        lambda n, t, v: f"{t}\t{-v}\t{v}",
    ),
    "Russian": table("Опыт первый\nВремя (с);Напряжение (мВ)\n", lambda n, t, v: comma(f"{t};{v}")),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_other_layouts_equal_the_clean_file(opened, name):
    legacy = {"titles": "cp1252", "Russian": "cp1251", "Japanese watch": "cp932"}.get(
        name, "utf-8-sig"
    )
    for encoding, newline in [("utf-8", "\n"), ("utf-16", "\r\n"), (legacy, "\r")]:
        signal = opened(LAYOUTS[name].replace("\n", newline), encoding)
        assert (signal.fs, signal.unit) == (250, "mV")
        np.testing.assert_allclose(signal.values, MV, atol=1e-9)


@given(st.sampled_from([130, 250, 360, 512, 700]), st.sampled_from([3, 6]), st.integers(0, 999))
@example(512, 3, 180)  # rounding makes one step half as long as the others
def test_jumps_are_gaps_but_rounding_and_jitter_are_not(opened, fs, digits, seed):
    rng = np.random.default_rng(seed)
    times = 1000 + (N + rng.uniform(-0.2, 0.2, len(N)) * (digits == 6)) / fs
    assert not opened(plain(times, digits=digits)).gaps.any()
    lost = (seed + 100 <= N) & (seed + 100 + rng.integers(3, 200) > N)
    signal = opened(plain(times[~lost], MV[~lost], digits))
    assert signal.fs == pytest.approx(fs, rel=0.001)
    np.testing.assert_array_equal(signal.values, np.where(lost, np.nan, MV))


def test_one_lost_sample_one_late_stamp_and_packets(opened):
    assert np.flatnonzero(opened(plain(np.delete(T, 500), np.delete(MV, 500))).gaps).tolist() == [
        500
    ]
    for times in (T + 0.0035 * (N == 500), np.round(T, 2), N // 20 * 20 / 250):
        signal = opened(plain(times))
        assert (len(signal), signal.fs) == (len(MV), pytest.approx(250, rel=0.002))


def test_missing_cells_and_marks_are_gaps(opened):
    cells = MV.astype(object)
    cells[[0, 9, 10, 11, -1]] = ["", "NaN", "!", "#N/A", ""]
    assert np.flatnonzero(opened(plain(values=cells)).gaps).tolist() == [0, 9, 10, 11, len(MV) - 1]
    assert opened("!\n!\n" + "512\n530\n" * 50, fs=200).gaps[:3].tolist() == [True, True, False]
    cells[700] = "1.2.3"
    with pytest.warns(UserWarning, match="text in the place of a number in 1 row"):
        assert opened(plain(values=cells)).gaps[700]
    with pytest.warns(UserWarning, match="may be truncated"):
        assert (
            len(opened(table("t_s,u_mV\n", lambda n, t, v: f"{t:.3f},{v:.3f}")[:-3])) == len(MV) - 1
        )


def test_a_skip_in_a_devices_counter_is_a_gap_and_a_raw_sensor_stays_in_counts(opened):
    lines = (SAMPLES / "opensignals.txt").read_text().splitlines(keepends=True)
    assert opened("".join(lines[:500] + lines[505:])).gaps.sum() == 5
    raw = opened("".join(lines).replace('"ECG"', '"RAW"'))
    assert (raw.unit, raw.values[0]) == ("counts", 447)


def test_it_never_guesses_silently(opened):
    two = table("time (s),V1 (mV),II (mV)\n", lambda n, t, v: f"{t},{-v},{v}")
    with pytest.warns(UserWarning, match="'V1', 'II' could all be ECG. The reader used 'II'"):
        assert opened(two).lead == "II"
    assert opened(two, lead="v1").values[0] == opened(two, lead=0).values[0] == -MV[0]
    bare = table("", lambda n, t, v: f"{n},{v}")
    assert (opened(bare, fs=99).unit, opened(bare, fs=99, unit="V").values[0]) == (
        "counts",
        1000 * MV[0],
    )
    for text, settings, cause in [
        (bare, {}, "does not give its sampling rate"),
        (two, {"lead": "V9"}, "no lead 'V9'. Its leads are 'V1', 'II'"),
        ("Rate: 250 Hz\n" + plain(), {"fs": 500}, "250 Hz, not 500"),
        (plain(), {"unit": "uV"}, "mV, not uV"),
        (plain(np.r_[T[:700], T[:740]]), {}, "goes backwards"),
        (plain(T + 1e9 * (N > 700)), {}, "the limit is"),
        (plain(values=[f"({abs(v)})" for v in MV]), {}, "plain numbers"),
        (plain() + "6,1,2\n", {}, "more than 2 numbers"),
        ("", {}, "empty"),
        ("time,ecg\n", {}, "no table"),
        ("\x03\x04\x00\x01", {}, "binary"),
        ((SAMPLES / "biopac.txt").read_text()[:9000], {}, "truncated"),
    ]:
        with pytest.raises(ValueError, match=rf"lab\.txt: .*{cause}"):
            opened(text, **settings)


@pytest.mark.parametrize(
    "header",
    ["Jane Roe\n", "Name,Jane Roe\nBorn,1.1.2000\n", "Patient: Jane Roe\n", "ECG of Jane Roe\n"],
)
def test_a_name_in_a_header_is_not_taken_for_a_lead(opened, header):
    assert "Roe" not in repr(opened(table(header, lambda n, t, v: f"{v}"), fs=250))


@pytest.fixture
def binaries(tmp_path):
    """The same samples as EDF, NumPy, MATLAB and WFDB, written without our writer."""
    signal = edfio.EdfSignal(MV * 1000, 360, label="ECG II", physical_dimension="uV")
    other = edfio.EdfSignal(np.arange(40.0), 10, label="Resp")
    edfio.Edf([other, signal], patient=edfio.Patient(name="Jane_Roe")).write(tmp_path / "a.edf")
    np.save(tmp_path / "b.npy", MV[:, None])
    counts = np.round(MV * 200 + 1024).astype("<i2")
    scipy.io.savemat(tmp_path / "c.mat", {"val": counts[None]})
    counts.tofile(tmp_path / "d.dat")
    for name, file in (("c", "c.mat"), ("d", "d.dat")):
        (tmp_path / f"{name}.hea").write_text(
            f"{name} 1 360 {len(MV)}\n{file} 16 200(1024)/mV 11 0 0 0 0 MLII\n# Jane Roe\n"
        )
    return tmp_path


@pytest.mark.parametrize("name", ["a.edf", "b.npy", "c.mat", "d", "d.hea", "d.dat"])
def test_binary_formats_whole_and_truncated(binaries, name):
    settings = {"fs": 360, "unit": "mV"} if name == "b.npy" else {}
    signal = ecglab.read(binaries / name, **settings)
    assert (signal.fs, signal.unit) == (360, "mV")
    assert np.allclose(signal, MV, atol=1e-4)
    assert "Roe" not in repr(signal)
    data = binaries / ("d.dat" if name[0] == "d" else name)
    whole = data.read_bytes()
    for size in (len(whole) - 500, 100, 3):
        data.write_bytes(whole[:size])
        with pytest.raises(ValueError, match=f"{name}: .*truncated"):
            ecglab.read(binaries / name, **settings)


def test_a_header_with_no_gain_gives_counts_and_microvolts_stay_microvolts(binaries):
    for gain, unit, value in (
        ("0", "counts", MV[0] * 200 + 1024),
        ("2(1024)/µV", "mV", MV[0] / 10),
    ):
        (binaries / "d.hea").write_text(f"d 1 360\nd.dat 16 {gain} 11 0\n", encoding="utf-8")
        signal = ecglab.read(binaries / "d")
        assert (signal.unit, signal.values[0]) == (unit, pytest.approx(value))


def test_a_mat_without_its_info_asks_for_the_rate(tmp_path):
    with pytest.raises(ValueError, match="sampling rate"):
        ecglab.read(shutil.copy(SAMPLES / "208m.mat", tmp_path))


def test_a_pickle_is_never_loaded(tmp_path):
    class Trap:
        def __reduce__(self):
            return Path.touch, (tmp_path / "unpickled",)

    np.save(tmp_path / "x.npy", np.array([Trap()]), allow_pickle=True)
    with pytest.raises(ValueError, match="pickled"):
        ecglab.read(tmp_path / "x.npy", fs=1)
    assert not (tmp_path / "unpickled").exists()


def test_a_file_past_the_limit_is_refused_unread(monkeypatch):
    assert source.MAX_SAMPLES > 24 * 3600 * 1000
    monkeypatch.setattr("ecgfiles.source.MAX_BYTES", 1000)
    with pytest.raises(ValueError, match=r"plain\.csv.*the limit is"):
        ecglab.read(SAMPLES / "plain.csv")
