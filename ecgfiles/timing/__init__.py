"""From time stamps and sample counters to a sampling rate and gaps.

A device samples evenly, but its stamps are not even: they are rounded, or are made when a packet
arrives. So rows keep their order, and stamps answer only two questions: how fast was the sampling,
and where were samples lost? Here is a logger that samples every 4 ms, and loses two samples:

    row                   0   1   2   3   4   5   6
    stamp, in ms          0   5   8  12  24  29  32
    4 ms × row            0   4   8  12  16  20  24
    lateness, in ms       0   1   0   0   8   9   8

Rounding and delays make the *lateness* wobble. Only lost samples make it rise and stay up. The rise
of 8 ms is two samples, so the rows get the sample numbers 0, 1, 2, 3, 6, 7, 8, and 4 and 5 are a gap.

`grid.on_grid` takes these steps, and adds a note for the user wherever one leaves doubt.

1. `counter`: if the device counted its samples, that gives the first sample numbers.
2. `stamps`: repair the stamps, and convert them to seconds.
3. `lateness`: find the lasting jumps, and fit the period to the stretches between them.
4. `grid`: make each jump a gap, and choose among the user's rate, the header's and the stamps'.
"""
