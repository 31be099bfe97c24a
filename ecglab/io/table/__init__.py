"""One reader for every table, from a text file or from a sheet of a workbook.

`text` decodes the file; `layout` finds the separator and the first row of data; `header` finds
names, units and a rate, with help from `devices`; `columns` and `streams` find the leads; `rows` and
`cells` read their numbers; `clocks` turns stamps and counters into a rate and gaps, through `stamps`,
`counter`, `timing` and `lateness`.
"""

from ecglab.io.table.columns import open_table, read_table
from ecglab.io.table.layout import NoTable
from ecglab.io.table.text import in_memory

__all__ = ["NoTable", "in_memory", "open_table", "read_table"]
