"""The former names of modules that have moved. Each still imports, and gives the very same module."""

import importlib
import importlib.util
import sys
from importlib.machinery import ModuleSpec
from types import CodeType, ModuleType
from typing import Any

# A row also covers every module below it, unless a longer row names that module.
MOVED = {
    "ecglab.capstone": "ecgcourse.capstone",
    "ecglab.cli": "ecgcourse.cli",
    "ecglab.course.assigning": "ecgcourse.assignments.assigning",
    "ecglab.course.copying": "ecgcourse.jupyter.copying",
    "ecglab.course.marking": "ecgcourse.assignments.marking",
    "ecglab.course.plugins": "ecgcourse.assignments.plugins",
    "ecglab.course.refresh": "ecgcourse.jupyter.refresh",
    "ecglab.course.serving": "ecgcourse.jupyter.serving",
    "ecglab.course.storing": "ecgcourse.jupyter.storing",
    "ecglab.course.worksheets": "ecgcourse.assignments.worksheets",
    "ecglab.detectors": "ecgcourse.detector_board",
    "ecglab.exercises": "ecgcourse.exercises",
    "ecglab.explorers": "ecgcourse.explorers",
    "ecglab.io.arrays": "ecgfiles.arrays",
    "ecglab.io.checks": "ecgfiles.checks",
    "ecglab.io.download": "ecgfiles.download",
    "ecglab.io.edf": "ecgfiles.edf",
    "ecglab.io.source": "ecgfiles.source",
    "ecglab.io.table": "ecgfiles.table",
    "ecglab.io.table.counter": "ecgfiles.timing.counter",
    "ecglab.io.table.lateness": "ecgfiles.timing.lateness",
    "ecglab.io.table.stamps": "ecgfiles.timing.stamps",
    "ecglab.io.table.timing": "ecgfiles.timing.grid",
    "ecglab.io.wfdb_files": "ecgfiles.wfdb_files",
    "ecglab.io.wfdb_header": "ecgfiles.wfdb_header",
    "ecglab.io.workbook": "ecgfiles.workbook",
    "ecglab.pages": "ecgcourse.pages",
    "ecglab.papers": "ecgcourse.papers",
    "ecglab.plots.scores": "ecgcourse._board_picture",
    "ecglab.resources": "ecgcourse.folders",
    "ecglab.results": "ecgcourse.stored_tables",
    "ecglab.running": "ecglab.beats.running",
    "ecglab.shootout": "ecgcourse.cleaner_board",
}
SPLIT = ("ecglab.course",)  # former packages whose modules went to several places


def new_name(name: str) -> str:
    """The present name of a module. It is `name` itself if the module has not moved."""
    for old in sorted(MOVED, key=len, reverse=True):
        if name == old or name.startswith(f"{old}."):
            return MOVED[old] + name.removeprefix(old)
    return name


def former_modules(package: str) -> set[str]:
    """The last part of each former name that lay directly in `package`."""
    parts = (name.rpartition(".") for name in (*MOVED, *SPLIT))
    return {module for parent, _, module in parts if parent == package}


class Importer:
    """Answers an import of a former name. Python's import system calls these methods."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        if name in SPLIT:
            return ModuleSpec(name, None, is_package=True)  # an empty package
        if new_name(name) != name and importlib.util.find_spec(new_name(name)):
            return ModuleSpec(name, self)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        """Let Python make an empty module, which the next method replaces."""

    def exec_module(self, empty: ModuleType) -> None:
        sys.modules[empty.__name__] = importlib.import_module(new_name(empty.__name__))

    def get_code(self, name: str) -> CodeType:
        """The code that ``python -m`` runs for a former name."""
        spec: Any = importlib.util.find_spec(new_name(name))
        return spec.loader.get_code(spec.name)


# Ours must be first, or Python would load a second copy of each module inside a moved package.
sys.meta_path.insert(0, Importer())
