"""Build the course's website."""

import argparse
import sys
import time
from pathlib import Path

from tools import address
from tools.site import SiteError


def main() -> None:
    parser = argparse.ArgumentParser(prog="python run.py site", description=__doc__)
    parser.add_argument(
        "--out", type=Path, default=address.ROOT / "site", metavar="FOLDER", help="default: site"
    )
    parser.add_argument(
        "--draft", action="store_true", help="quicker: each control has its first position only"
    )
    flags = parser.parse_args()
    began = time.monotonic()
    from tools.site.building import build  # slow to import, and --help has no need of it

    try:
        repository = address.read()
    except ValueError as error:
        sys.exit(str(error))
    try:
        build(flags.out, repository, flags.draft)
    except (SiteError, OSError) as error:
        sys.exit(f"The site was not built. {error}")
    size = sum(path.stat().st_size for path in flags.out.rglob("*") if path.is_file())
    print(f"Built {size / 1e6:.1f} MB in {time.monotonic() - began:.0f} s.")
    if not repository:
        print("pyproject.toml gives no Repository, so there are no Binder or Colab buttons.")
    print(f"Open {(flags.out / 'index.html').resolve().as_uri()}")


if __name__ == "__main__":
    main()
