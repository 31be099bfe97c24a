"""The repository's public address, which is set in pyproject.toml and nowhere else.

Colab opens a lesson with no other file beside it, so ``python run.py address`` copies the address
into each lesson's first cell.
"""

import re
import sys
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


def main(root: Path = ROOT) -> None:
    """Bring the lessons into line with pyproject.toml."""
    address, changed = read(root), 0
    # Not folders.lessons: this runs before any library is installed.
    for path in [*root.glob("notebooks/[0-9]*.ipynb"), *root.glob("notebooks/A_*.ipynb")]:
        text = path.read_text(encoding="utf-8")
        if (new := stamped(text, address)) != text:
            partial = path.with_suffix(".partial")
            partial.write_text(new, encoding="utf-8", newline="\n")
            partial.replace(path)
            changed += 1
    if address:
        print(f"Wrote {address} into {changed} lessons. Commit and push them, for Colab to see.")
    else:
        print("No address is set. Fill in Repository in pyproject.toml, and run this again.")


if __name__ == "__main__":
    if sys.argv[1:]:
        sys.exit("This takes no arguments. Set Repository in pyproject.toml, and run it again.")
    try:
        main()
    except ValueError as error:
        sys.exit(str(error))
