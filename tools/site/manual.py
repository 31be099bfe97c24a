"""The repository's Markdown pages, with their links made to work on the site."""

import posixpath
import re
import shutil
from pathlib import Path

from tools.site import SiteError

# Files that are pages under another name. The last two are shown as they are, under a title.
RENAMED = {"README.md": "index.md", "LICENSE": "licence.md", "CITATION.cff": "citation.md"}
VERBATIM = {"LICENSE": ("Licence", "text"), "CITATION.cff": ("Citing the course", "yaml")}
CODE_OR_LINK = re.compile(r"(`+).*?\1|\]\((?P<file>[^)#:\s]+)(?P<anchor>#[^)\s]*)?\)", re.DOTALL)
OUTSIDE_PICTURE = re.compile(r"!\[([^]]*)\]\(https?://[^)]*\)")


def pages(root: Path) -> list[str]:
    """The manual's pages, in the order of the README's table, and then any that it lacks."""
    readme = (root / "README.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| \[[^]]+\]\(([^)#:]+\.md)\)", readme, re.MULTILINE)
    found = sorted(path.relative_to(root).as_posix() for path in root.glob("docs/*.md"))
    return list(dict.fromkeys([*listed, *found, "data/README.md"]))


def write(root: Path, source: Path) -> None:
    """Put the manual, the licence and the citation among Sphinx's sources."""
    for name in pages(root):
        (source / name).parent.mkdir(exist_ok=True)
        text = relinked((root / name).read_text(encoding="utf-8"), name, root, source)
        (source / name).write_text(text, encoding="utf-8")
    for name, (title, language) in VERBATIM.items():
        text = f"# {title}\n\n```{language}\n{(root / name).read_text(encoding='utf-8')}```\n"
        (source / RENAMED[name]).write_text(text, encoding="utf-8")


def relinked(text: str, page: str, root: Path, source: Path) -> str:
    """The Markdown of `page`. A linked file that is no page is copied, and becomes a download.

    A picture from another site, such as a badge, gives way to its words.
    """
    here = posixpath.dirname(page)

    def relink(link: re.Match[str]) -> str:
        if not link["file"]:
            return link[0]
        target = posixpath.normpath(posixpath.join(here, link["file"]))
        if target in RENAMED:
            return f"]({posixpath.relpath(RENAMED[target], here or '.')}{link['anchor'] or ''})"
        if target.startswith(("..", "/")) or not (root / target).is_file():
            raise SiteError(f"{page} links to {link['file']}, which is no file of the repository.")
        if not target.endswith((".md", ".ipynb")):
            (source / target).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(root / target, source / target)
        return link[0]

    return CODE_OR_LINK.sub(relink, OUTSIDE_PICTURE.sub(r"\1", text))
