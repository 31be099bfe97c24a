"""Copying, serving and storing the notebooks. The commands use this; it is not a public API."""
