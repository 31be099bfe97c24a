"""Submodules that are imported when first used, so that `ecglab.plots` costs nothing until then."""

import importlib
import pkgutil
import sys
from collections.abc import Callable
from types import ModuleType

from ecglab._moved import former_modules


def submodules(package: str) -> tuple[Callable[[str], ModuleType], Callable[[], list[str]]]:
    """The `__getattr__` and `__dir__` that make a package's modules, and former ones, its attributes."""

    def names() -> list[str]:
        found = (module.name for module in pkgutil.iter_modules(sys.modules[package].__path__))
        return sorted(
            {*vars(sys.modules[package]), *found, *former_modules(package)} - {"__main__"}
        )

    def load(name: str) -> ModuleType:
        if name not in names():
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return importlib.import_module(f"{package}.{name}")

    return load, names
