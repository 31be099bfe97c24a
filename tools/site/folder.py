"""Put a finished site in its folder, and remove nothing that an earlier build did not put there."""

import shutil
from pathlib import Path

from tools.site import SiteError

RECORD = ".ecglab-site"  # lists the files that the last build wrote


def check(folder: Path) -> None:
    """Refuse a folder that is somebody else's."""
    if folder.exists() and not folder.is_dir():
        raise SiteError(f"{folder} is a file. Move it, or choose another folder with --out.")
    if folder.exists() and any(folder.iterdir()) and not (folder / RECORD).is_file():
        raise SiteError(
            f"{folder} holds files that this command did not make. Move them, or choose another "
            "folder with --out."
        )


def replace(folder: Path, built: Path) -> None:
    """Swap the last build's files in `folder` for those in `built`."""
    check(folder)
    folder.mkdir(parents=True, exist_ok=True)
    record = folder / RECORD
    old = set(record.read_text(encoding="utf-8").splitlines()) if record.exists() else set()
    for name in old.intersection(_files(folder)):
        (folder / name).unlink()
    record.write_text("".join(f"{name}\n" for name in _files(built)), encoding="utf-8")
    shutil.copytree(built, folder, dirs_exist_ok=True)


def _files(folder: Path) -> list[str]:
    return sorted(p.relative_to(folder).as_posix() for p in folder.rglob("*") if p.is_file())
