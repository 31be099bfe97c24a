"""Opens the files that devices save, as plain arrays with their rate, unit and names.

`reading` is the place to start. It asks `formats` which reader a file needs: `wfdb_files`, `edf`,
`wav`, `arrays`, `workbook` or, for text, `table`. Every reader returns a `source.Source`, which
lists the file's leads. `timing` turns time stamps into a rate and gaps. `download` fetches the
files of PhysioNet's databases, and checks them.
"""

from ecgfiles.formats import companions, main_file
from ecgfiles.reading import RateNeeded, Recording, read

__all__ = ["RateNeeded", "Recording", "companions", "main_file", "read"]
