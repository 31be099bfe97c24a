"""The real download code, against a loopback server."""

import contextlib
import functools
import hashlib
import http.server
import os
import threading

import numpy as np
import pytest

from ecglab import cli, datasets

FILES = {"RECORDS": b"a\nb\n", "a.hea": b"a", "a.dat": b"x" * 5000, "b.hea": b"b", "b.dat": b"y"}


class Handler(http.server.SimpleHTTPRequestHandler):
    def copyfile(self, source, target):
        self.server.asked.append(self.path)
        data = source.read()
        target.write(data[: len(data) // 2] if self.path.endswith(self.server.break_off) else data)

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def serve(root, cache, monkeypatch):
    handler = functools.partial(Handler, directory=root)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        server.asked, server.break_off = [], "nothing"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("ECGLAB_MIRROR", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("ECGLAB_DATA", str(cache))
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        yield server
        server.shutdown()


@pytest.fixture
def tiny(tmp_path, monkeypatch):
    """A server with a made-up database in the place of mitdb."""
    origin = tmp_path / "site" / "mitdb" / "1.0.0"
    origin.mkdir(parents=True)
    for name, data in FILES.items():
        (origin / name).write_bytes(data)
    listing = "".join(
        f"{hashlib.sha256(data).hexdigest()} {name}\n" for name, data in FILES.items()
    )
    (origin / "SHA256SUMS.txt").write_text(listing)
    with serve(tmp_path / "site", tmp_path / "cache", monkeypatch) as server:
        server.origin, server.cache = origin, tmp_path / "cache" / "mitdb" / "1.0.0"
        yield server


def names(folder):
    return {path.name for path in folder.glob("*")}


def test_real_databases_arrive_whole(physionet, tmp_path, monkeypatch, capsys):
    with serve(physionet, tmp_path, monkeypatch):
        assert cli.main(["fetch", "nstdb", "ludb/1", "mitdb/208"]) == 0
        assert "100%" in capsys.readouterr().err
        record, lead = datasets.load("mitdb", 208), datasets.load("ludb", 1, "ii")
        assert len(datasets.annotations("ludb", 1, "ii")) > 10
        fibrillation = datasets.load("cudb", "cu27", counts=True)
    for path in tmp_path.rglob("*.*"):
        assert (
            path.is_dir()
            or path.read_bytes() == (physionet / path.relative_to(tmp_path)).read_bytes()
        )
    assert {"bw.dat", "em.dat", "ma.dat"} <= names(tmp_path / "nstdb" / "1.0.0")
    assert np.allclose(record.crop(1174.5, 1474.5), datasets.example())
    assert (lead.fs, lead.lead) == (500, "ii")
    assert (len(fibrillation), fibrillation.crop(0, 10).gaps.sum()) == (127_232, 1173)


def test_one_record_comes_alone_and_a_filled_cache_is_not_touched(tiny):
    assert names(datasets.fetch("mitdb", "a")) == {"RECORDS", "SHA256SUMS.txt", "a.hea", "a.dat"}
    datasets.fetch("mitdb")
    tiny.asked.clear()
    before = {path: path.stat().st_mtime_ns for path in [tiny.cache, *tiny.cache.iterdir()]}
    datasets.fetch("mitdb")
    assert tiny.asked == []
    assert before == {path: path.stat().st_mtime_ns for path in before}
    assert os.name == "nt" or all(path.stat().st_mode & 0o004 for path in tiny.cache.iterdir())


@pytest.mark.parametrize("name", ["a.dat", "SHA256SUMS.txt", "RECORDS"])
def test_an_interrupted_corrupt_or_damaged_file_never_passes(tiny, name):
    whole = (tiny.origin / name).read_bytes()
    tiny.break_off = name
    with pytest.raises(ConnectionError, match="broke off"):
        datasets.fetch("mitdb")
    tiny.break_off = "nothing"
    (tiny.origin / name).write_bytes(whole[: whole.rfind(b"\n", 0, -1) + 1])
    with pytest.raises(ValueError, match="Try again"):
        datasets.fetch("mitdb")
    assert names(tiny.cache) <= {*FILES, "SHA256SUMS.txt"} - {name}
    (tiny.origin / name).write_bytes(whole)
    (datasets.fetch("mitdb") / name).write_bytes(b"rot")
    assert (datasets.fetch("mitdb") / name).read_bytes() == whole


@pytest.mark.parametrize("name", ["../a.dat", "sub/../../a.dat", "/a.dat", "C:a.dat", "..\\a.dat"])
def test_a_listing_cannot_name_a_file_outside_the_cache(tiny, name):
    with (tiny.origin / "SHA256SUMS.txt").open("a") as listing:
        listing.write(f"{'0' * 64} {name}\n")
    with pytest.raises(ValueError, match="outside the database"):
        datasets.fetch("mitdb")
    assert not tiny.cache.exists()


def test_no_server_and_wrong_names_get_a_sentence(tiny, capsys):
    for name, words in [
        ("mitdb/z", "no record 'z'"),
        ("mit", "no database 'mit'"),
        ("cudb", "404"),
    ]:
        assert cli.main(["fetch", name]) == 1
        assert words in capsys.readouterr().err
    tiny.shutdown()
    tiny.server_close()
    assert cli.main(["fetch", "mitdb"]) == 1
    assert "network is down" in capsys.readouterr().err
