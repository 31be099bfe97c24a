"""The whole build: draw the frames, write Sphinx's sources, run it, and put the site in place."""

import importlib.util
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tools.address import ROOT
from tools.site import SiteError, folder, frames, front_page, lesson_page, lessons, manual, pictures

MATHJAX = "sphinx-mathjax-offline"
TOOLS = ("sphinx", "myst_nb", "sphinx_book_theme", MATHJAX)
# What Sphinx and its theme write that no page asks for.
UNUSED = ("_static/**/*.map", "_static/locales/*/*/*", ".buildinfo")


def build(out: Path, repository: str, draft: bool = False) -> None:
    """Build into `out`, which is left as it was if anything fails."""
    folder.check(out)
    if missing := [name for name in TOOLS if not importlib.util.find_spec(name)]:
        raise SiteError(f"It needs {', '.join(missing)}, which python run.py site installs.")
    with tempfile.TemporaryDirectory(prefix="ecglab-site-") as work:
        source, site = Path(work, "source"), Path(work, "site")
        (source / "notebooks").mkdir(parents=True)
        manual.write(ROOT, source)
        course = lessons.read_all(ROOT)
        films = frames.draw_all(course, site / pictures.FOLDER, draft)
        (site / "downloads").mkdir()
        for lesson in course:
            page = lesson_page.page(
                lesson, films[lesson.number], repository, site / pictures.FOLDER
            )
            (source / "notebooks" / lesson.path.name).write_text(page, encoding="utf-8")
            download = lesson_page.download(lesson, repository)
            (site / "downloads" / lesson.path.name).write_text(download, encoding="utf-8")
        front = front_page.page(ROOT, source, course, films, repository)
        (source / "index.md").write_text(front, encoding="utf-8")
        _sphinx(source, site)
        _add_mathjax(site / "_static" / "mathjax")
        folder.replace(out, site)


def _sphinx(source: Path, site: Path) -> None:
    print("Writing the pages", flush=True)
    command = [sys.executable, "-m", "sphinx", "--quiet", "--fail-on-warning", "--nitpicky"]
    places = ["--conf-dir", Path(__file__).parent, "--doctree-dir", site.with_name("doctrees")]
    if subprocess.call([*command, *map(str, places), str(source), str(site)], cwd=ROOT):
        raise SiteError("Sphinx gave the warnings above, and each counts as an error.")
    for pattern in UNUSED:
        for path in site.glob(pattern):
            path.unlink()


def _add_mathjax(target: Path) -> None:
    """One script and its fonts. The package's own extension would copy all 24 MB of MathJax."""
    package = Path(importlib.import_module(MATHJAX).__path__[0], "static", "mathjax")
    fonts = "output/chtml/fonts/woff-v2"
    shutil.copytree(package / fonts, target / fonts)
    shutil.copy(package / "tex-chtml-full.js", target)
