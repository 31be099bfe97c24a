"""A local, verified copy of one PhysioNet database, filled on demand."""

import logging
import re
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from time import sleep

import pooch
import requests
import urllib3
from tqdm import tqdm

LISTING = "SHA256SUMS.txt"
TIMEOUT = (4, 30)  # seconds to connect, and to wait for more data
BACK_OFF = (1, 2, 4, 8, 16)  # seconds before each new try: together, time for a server to restart
LONGEST_WAIT = 120  # seconds: if the server asks for more, the user would rather come back later


@dataclass(frozen=True)
class Mirror:
    """The files under `url`, kept in `folder`. A file counts only if its checksum is right."""

    url: str
    folder: Path

    def index(self) -> tuple[dict[str, str], list[str]]:
        """The checksum of every file, and the path (less its extension) of every record."""
        try:
            return self._read_index(self.folder)
        except (OSError, ValueError):
            pass
        # The listing has no checksum of its own, so it is kept only once it has proved whole.
        with tempfile.TemporaryDirectory() as scratch:
            trial = Mirror(self.url, Path(scratch))
            trial._download(LISTING, None, online=False)
            checksum = _parse_listing(trial.folder / LISTING)["RECORDS"]
            trial._download("RECORDS", checksum, online=True)
            index = self._read_index(trial.folder)
            try:
                self.folder.mkdir(parents=True, exist_ok=True)
                for name in ("RECORDS", LISTING):
                    with pooch.utils.temporary_file(self.folder) as partial:
                        Path(partial).write_bytes((trial.folder / name).read_bytes())
                        Path(partial).replace(self.folder / name).chmod(0o644)
            except OSError as error:
                raise self._unwritable(error) from None
        return index

    def complete(self, checksums: dict[str, str], progress: bool) -> None:
        """Download each of these files that is missing or damaged."""
        wanted = [n for n, sha in checksums.items() if not _intact(self.folder / n, sha)]
        for name in tqdm(
            wanted, self.folder.parent.name, unit="file", disable=not (progress and wanted)
        ):
            self._download(name, checksums[name], online=name != wanted[0])

    def _read_index(self, folder: Path) -> tuple[dict[str, str], list[str]]:
        checksums = _parse_listing(folder / LISTING)
        if not _intact(folder / "RECORDS", checksums["RECORDS"]):
            raise ValueError(f"The list of records from {self.url} is damaged. Try again.")
        records = (folder / "RECORDS").read_text(encoding="utf-8").split()
        for record in records:
            if not {f"{record}.hea", f"{record}.dat"} <= checksums.keys():
                raise ValueError(f"{LISTING} from {self.url} lacks record {record!r}. Try again.")
        return checksums, records

    def _download(self, name: str, checksum: str | None, online: bool) -> None:
        """pooch writes to a temporary name, checks it, and only then moves it into place."""
        url, path, log = f"{self.url}/{name}", self.folder / name, pooch.get_logger()
        level = log.level
        log.setLevel(logging.ERROR)
        try:
            pooch.retrieve(url, checksum, path.name, path.parent, None, _Downloader(online))
            path.chmod(0o644)  # a temporary file is private, but a class shares its cache
        except requests.HTTPError as error:
            wait = _retry_after(error)
            advice = f". It asks you to try again in {wait:.0f} s." if wait else ""
            raise ConnectionError(f"The server refused the download: {error}{advice}") from None
        except requests.RequestException as error:
            raise ConnectionError(
                f"Could not download {url}: the network is down, or the transfer broke off "
                f"({type(error).__name__}). Try again, or point ECGLAB_DATA at a filled cache."
            ) from None
        except OSError as error:
            raise self._unwritable(error) from None
        except ValueError:
            raise ValueError(
                f"{url} arrived with the wrong checksum and was discarded. Try again."
            ) from None
        finally:
            log.setLevel(level)

    def _unwritable(self, error: OSError) -> OSError:
        return OSError(
            f"A file is missing or damaged in {self.folder}, which cannot be written to "
            f"({error.strerror or error}). Point ECGLAB_DATA at a folder that can."
        )


@dataclass
class _Downloader:
    """pooch's downloader, tried again after a fault that may pass."""

    online: bool  # whether the server has just answered; until it has, silence means no network

    def __call__(self, url: str, target: str, _: object) -> None:
        download = pooch.HTTPDownloader(timeout=TIMEOUT)
        for pause in BACK_OFF:
            try:
                return download(url, target, None)
            except requests.RequestException as error:
                wait = max(pause, _retry_after(error))
                if wait > LONGEST_WAIT or not self._may_pass(error):
                    raise
            self.online = True
            tqdm.write(f"{url} did not arrive. Trying again in {wait:.0f} s.", sys.stderr)
            sleep(wait)
        return download(url, target, None)

    def _may_pass(self, error: requests.RequestException) -> bool:
        if error.response is not None:
            status = error.response.status_code
            return status == requests.codes.too_many_requests or status >= 500
        broke_off = (urllib3.exceptions.ProtocolError, urllib3.exceptions.ReadTimeoutError)
        if isinstance(error, requests.Timeout):  # not a byte came
            return self.online
        if any(isinstance(cause, broke_off) for cause in error.args):
            return True
        return self.online and isinstance(error, requests.ConnectionError)


def _retry_after(error: requests.RequestException) -> float:
    """The seconds that the server asks us to wait, which it may give as a number or a date."""
    headers = {} if error.response is None else error.response.headers
    try:
        return urllib3.Retry().parse_retry_after(headers.get("Retry-After", "0"))
    except (urllib3.exceptions.InvalidHeader, ValueError, OverflowError):
        return 0


def _intact(path: Path, checksum: str) -> bool:
    return path.is_file() and pooch.file_hash(str(path)) == checksum


def _parse_listing(path: Path) -> dict[str, str]:
    checksums = {}
    for line in filter(None, path.read_text(encoding="utf-8", errors="replace").splitlines()):
        entry = re.fullmatch(r"([0-9a-f]{64}) [ *]?(.+)", line)
        if not entry:
            raise ValueError(f"{LISTING} is damaged, at the line {line[:80]!r}. Try again.")
        name = PurePosixPath(entry[2])
        if name.is_absolute() or ".." in name.parts or re.search(r"[\\:]", entry[2]):
            raise ValueError(f"{LISTING} names {entry[2]!r}, which lies outside the database.")
        checksums[str(name)] = entry[1]
    if "RECORDS" not in checksums:
        raise ValueError(f"{LISTING} is incomplete: it lacks the list of records. Try again.")
    return checksums
