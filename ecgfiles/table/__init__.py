"""One reader for every table, from a text file or from a sheet of a workbook.

Layout: `text` decodes the file, `separator` parts its cells, and `layout` finds the first row of data.
Meaning: `header` and `devices` find names, units and a rate; `columns` and `streams` find the leads.
Numbers: `rows` and `cells` read them.
Time: `clocks` finds the columns that keep it. A log of `packets` is read apart from all this.
"""

from ecgfiles.table.columns import open_table, read_table
from ecgfiles.table.layout import NoTable
from ecgfiles.table.text import in_memory

__all__ = ["NoTable", "in_memory", "open_table", "read_table"]
