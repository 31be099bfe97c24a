"""Writing and marking an nbgrader course. `ecglab assign` uses this; it is not a public API."""
