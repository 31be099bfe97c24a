"""One reader for every text table.

`layout` finds the encoding, separator and first row of data; `cells` turns text into numbers;
`header` finds names, units and a rate; `timing` turns time stamps into a rate and gaps.
"""

from ecglab.io.table.columns import open_table

__all__ = ["open_table"]
