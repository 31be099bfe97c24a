"""The scripts behind each published figure. Run one with ``python -m tools.benchmarks.NAME``."""
