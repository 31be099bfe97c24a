"""Where the course's own files are: inside an installed package, or beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

NOTEBOOKS = _ROOT / "notebooks"
RESULTS = _ROOT / "data" / "results"
SAMPLES = _ROOT / "data" / "samples"


def lessons(folder: Path | None = None) -> list[Path]:
    """The notebooks that students work through, in order: the primer follows the first lesson."""
    folder = folder or NOTEBOOKS
    numbered = sorted(folder.glob("[0-9]*.ipynb"))
    return [*numbered[:1], *sorted(folder.glob("A_*.ipynb")), *numbered[1:]]


def short_name(lesson: Path) -> str:
    """What a notebook's modules and its assignment are called: "lesson01", or "primer"."""
    return "primer" if lesson.name.startswith("A_") else f"lesson{lesson.name[:2]}"
