"""The ``ecglab`` command."""

import argparse
from pathlib import Path

from ecglab.course import serving

__all__ = ["main"]


def main(argv: list[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    parser = argparse.ArgumentParser(prog="ecglab", allow_abbrev=False)
    commands = parser.add_subparsers(required=True)
    commands.add_parser("lab", allow_abbrev=False).add_argument("folder", type=Path)
    arguments, flags = parser.parse_known_args(argv)
    serving.lab(arguments.folder, flags)
    return 0
