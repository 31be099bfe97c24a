"""One reader for every table, from a text file or from a sheet of a workbook.

Layout: `text` decodes the file, `separator` parts its cells, and `layout` finds the first row of data.
Meaning: `header` and `devices` find names, units and a rate; `columns` and `streams` find the leads.
Numbers: `rows` and `cells` read them.
Time: `clocks` turns `stamps` and a `counter` into a rate and gaps, by `timing` and `lateness`.
"""

from ecglab.io.table.columns import open_table, read_table
from ecglab.io.table.layout import NoTable
from ecglab.io.table.text import in_memory

__all__ = ["NoTable", "in_memory", "open_table", "read_table"]
