"""Copying, serving, storing and marking the notebooks. The commands use this; it is not a public API."""
