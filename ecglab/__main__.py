"""``python -m ecglab`` is the ``ecglab`` command."""

import sys

from ecglab.cli import main

sys.exit(main())
