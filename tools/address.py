"""The repository's public address, which is set in pyproject.toml and nowhere else."""

import re
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
GITHUB = re.compile(r"https://github\.com/([\w.-]+/[\w.-]+?)(?:\.git)?/?", re.ASCII)
IN_A_LESSON = re.compile(r'(?<="ADDRESS = \\")[^"\\]*(?=\\")')  # as the notebook's JSON has it


def read(root: Path = ROOT) -> str:
    """The address, as ``https://github.com/OWNER/REPO``; or "" while none is set."""
    project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    address = project.get("urls", {}).get("Repository", "")
    if not address:
        return ""
    if not (found := GITHUB.fullmatch(address)):
        raise ValueError(
            f"Repository in pyproject.toml is {address!r}. The Binder and Colab links need the "
            "form https://github.com/OWNER/REPO."
        )
    return f"https://github.com/{found[1]}"


def stamped(notebook: str, address: str) -> str:
    """A notebook's JSON text, with `address` in the cell that installs the course."""
    return IN_A_LESSON.sub(address, notebook)
