"""Read the stored lessons, and run as much of one as it takes to get at a cell's value."""

import ast
import contextlib
import io
import itertools
import re
import symtable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat

from ecgcourse import folders
from tools.site import SiteError

# A cell that ends in ``exercises.gain.check(gain)``; the group is the exercise.
EXERCISE = re.compile(r"^(exercises\.\w+)\.check\(", re.MULTILINE)


@dataclass(frozen=True)
class Lesson:
    """A notebook, and the cells of it that belong on a page."""

    path: Path
    cells: list[Any]

    @classmethod
    def read(cls, path: Path) -> "Lesson":
        cells = nbformat.read(path, as_version=4).cells
        return cls(path, [cell for cell in cells if "install" not in cell.metadata.get("tags", ())])

    @property
    def number(self) -> str:
        return self.path.name.split("_")[0]

    @property
    def minutes(self) -> int:
        """How long the lesson says that it takes."""
        for cell in self.cells:
            if found := re.search(r"\*\*It takes\*\*\D*(\d+) minutes", cell.source):
                return int(found[1])
        raise SiteError(f'{self.path.name} does not say "**It takes** about N minutes".')

    def exercise(self, index: int) -> str | None:
        """The expression for the exercise that a cell checks, if it checks one."""
        cell = self.cells[index]
        found = cell.cell_type == "code" and EXERCISE.search(cell.source)
        return found[1] if found else None

    def value(self, index: int, expression: str | None = None) -> Any:
        """The value of a cell's last line; or of `expression`, if it stood in the cell's place.

        Of the cells above, only those run that set a name which it needs, directly or not.
        """
        own = ast.parse(expression or self.cells[index].source).body
        above = [ast.parse(c.source).body for c in self.cells[:index] if c.cell_type == "code"]
        names, (_, needed) = [_globals(body) for body in above], _globals(own)
        while more := {n for bound, used in names if bound & needed for n in used} - needed:
            needed |= more
        kept = [body for body, (bound, _) in zip(above, names, strict=True) if bound & needed]
        *before, last = itertools.chain(*kept, own)
        if not isinstance(last, ast.Expr):
            return None
        scope: dict[str, Any] = {"__name__": "__main__"}
        with contextlib.redirect_stdout(io.StringIO()):
            exec(compile(ast.Module(before, []), self.path.name, "exec"), scope)
            return eval(compile(ast.Expression(last.value), self.path.name, "eval"), scope)


def read_all(root: Path) -> list[Lesson]:
    return [Lesson.read(path) for path in folders.lessons(root / "notebooks")]


def picture(cell: Any) -> Any:
    """The cell's last stored output that is a picture, or None."""
    pictures = [out for out in cell.get("outputs", ()) if "image/png" in out.get("data", ())]
    return pictures[-1] if pictures else None


def _globals(statements: list[ast.stmt]) -> tuple[set[str], set[str]]:
    """The global names that the statements set, and those that they or their functions use."""
    tables = [symtable.symtable(ast.unparse(ast.Module(statements, [])), "cell", "exec")]
    bound = {s.get_name() for s in tables[0].get_symbols() if s.is_assigned() or s.is_imported()}
    for table in tables:
        tables += table.get_children()
    symbols = (symbol for table in tables for symbol in table.get_symbols())
    return bound, {s.get_name() for s in symbols if s.is_global() and s.is_referenced()}
