"""Readings for characters, and characters for readings."""
