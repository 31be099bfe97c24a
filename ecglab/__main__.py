"""``python -m ecglab`` is the ``ecglab`` command."""

import sys

from ecgcourse.cli import main

sys.exit(main())
