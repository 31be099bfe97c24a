"""Checks of the whole system, which take minutes. The scripts in .ci/ run them."""
