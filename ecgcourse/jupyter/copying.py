"""Put the lessons in a student's own folder."""

import shutil
from pathlib import Path

from ecgcourse import folders


def copy_lessons(folder: Path) -> tuple[list[str], list[str]]:
    """Copy each lesson that `folder` lacks. Returns the names copied, and those that differ.

    A file that is already there is never replaced, since it may hold a student's work.
    """
    folder.mkdir(parents=True, exist_ok=True)
    copied, changed = [], []
    for source in folders.lessons():
        target = folder / source.name
        if not target.exists():
            partial = shutil.copyfile(source, target.with_suffix(".partial"))
            copied.append(partial.replace(target).name)
        elif target.read_bytes() != source.read_bytes():
            changed.append(target.name)
    return copied, changed
